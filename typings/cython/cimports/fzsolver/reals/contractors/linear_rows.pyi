from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.reals.contractors.linear_rows import *
class Addend:
    view: int
    low: float
    high: float
    root: i64
    share: float
    def __init__(self, view: int, low: float, high: float, root: i64, share: float) -> None: ...
