from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.machine import i64, u64
from fzsolver.simplex.factors import *
class Element:
    value: float
    index: int
    def __init__(self, value: float, index: int) -> None: ...
class Eta:
    inverse_pivot: float
    row: int
    start: int
    end: int
    def __init__(self, inverse_pivot: float, row: int, start: int, end: int) -> None: ...
