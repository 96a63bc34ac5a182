from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.expressions.link import Link
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.reals.points.interior_point import InteriorPoint
from cython.cimports.fzsolver.reals.points.local_search import Points
from cython.cimports.fzsolver.reals.linearisation.relaxation import Relaxation
from cython.cimports.fzsolver.reals.linearisation.strictness import Strictness
from cython.cimports.fzsolver.reals.expressions.system import System
from cython.cimports.fzsolver.branching.brancher import Brancher
from fzsolver.reals.branchers.float_completion import *
