from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.expressions.dag import Dag
from cython.cimports.fzsolver.reals.expressions.system import System
from fzsolver.reals.points.gradients import *
