from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.relaxation.combination import Combination
from cython.cimports.fzsolver.relaxation.pool import Pool
from fzsolver.relaxation.cuts.rounding import *
class Part:
    weight: float
    value: float
    end: float
    width: float
    index: int
    is_upper: Any
    is_integer: Any
    def __init__(self, weight: float, value: float, end: float, width: float, index: int, is_upper: Any, is_integer: Any) -> None: ...
