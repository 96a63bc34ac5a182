from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Reason, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.propagators.sparing import Sparing
from cython.cimports.fzsolver.reals.contractor import Contractor
from cython.cimports.fzsolver.reals.link import Link
from cython.cimports.fzsolver.reals.rows import Rows
from fzsolver.reals.relaxation import *
OPTIMAL: int
INFEASIBLE: int
UNDECIDED: int
