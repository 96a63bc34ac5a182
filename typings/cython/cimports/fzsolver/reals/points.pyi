from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.newton import Newton
from cython.cimports.fzsolver.reals.system import System
from fzsolver.reals.points import *
