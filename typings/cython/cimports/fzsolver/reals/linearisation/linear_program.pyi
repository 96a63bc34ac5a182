from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.linearisation.rows import Rows
from cython.cimports.fzsolver.simplex.dual import DualSimplex
from fzsolver.reals.linearisation.linear_program import *
