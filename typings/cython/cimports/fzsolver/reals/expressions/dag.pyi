from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.real import Interval
from fzsolver.reals.expressions.dag import *
class Node:
    constant: Interval
    operation: int
    first: int
    end: int
    def __init__(self, constant: Interval, operation: int, first: int, end: int) -> None: ...
