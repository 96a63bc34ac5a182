from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.real import Interval
from fzsolver.reals.contractors.banded import *
