from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.relaxation.pool import Pool
from cython.cimports.fzsolver.simplex.dual import DualSimplex
from fzsolver.relaxation.program import *
