from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.expressions.dag import Dag
from fzsolver.reals.contractors.quick import *
