from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.link import Link
from cython.cimports.fzsolver.reals.points import Points
from cython.cimports.fzsolver.reals.relaxation import Relaxation
from cython.cimports.fzsolver.reals.strictness import Strictness
from cython.cimports.fzsolver.reals.system import System
from cython.cimports.fzsolver.search.brancher import Brancher
from fzsolver.search.float_completion import *
