from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.simplex.factors import Element, Factors
from fzsolver.simplex.tableau import *
AT_HIGH: int
BASIC: int
AT_LOW: int
LOOSE: int
