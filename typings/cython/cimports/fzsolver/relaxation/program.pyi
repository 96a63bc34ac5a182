from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.relaxation.pool import Pool
from fzsolver.relaxation.program import *
SOLVED: int
CUT_OFF: int
INFEASIBLE: int
UNDECIDED: int
class Span:
    low: float
    high: float
    def __init__(self, low: float, high: float) -> None: ...
