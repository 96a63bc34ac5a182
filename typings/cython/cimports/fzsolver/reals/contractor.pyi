from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.system import System
from fzsolver.reals.contractor import *
def has_shrunk(old: Interval, new: Interval, ratio: float) -> Any: ...
