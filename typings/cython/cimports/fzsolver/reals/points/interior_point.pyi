from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.expressions.system import System
from cython.cimports.fzsolver.reals.points.gradients import Gradients
from cython.cimports.fzsolver.simplex.factors import Element, Factors
from fzsolver.reals.points.interior_point import *
class Unknown:
    value: float
    low: float
    high: float
    low_multiplier: float
    high_multiplier: float
    step: float
    stiffness: float
    pull: float
    scale: float
    multiplier: float
    multiplier_step: float
    index: int
    def __init__(self, value: float, low: float, high: float, low_multiplier: float, high_multiplier: float, step: float, stiffness: float, pull: float, scale: float, multiplier: float, multiplier_step: float, index: int) -> None: ...
