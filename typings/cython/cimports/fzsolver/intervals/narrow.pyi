from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.intervals.narrow import *
class Span:
    low: i64
    high: i64
    def __init__(self, low: i64, high: i64) -> None: ...
BEYOND: i64
