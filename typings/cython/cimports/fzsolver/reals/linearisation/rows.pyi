from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.expressions.system import System
from fzsolver.reals.linearisation.rows import *
class Certificate:
    bound: float
    leak: float
    def __init__(self, bound: float, leak: float) -> None: ...
