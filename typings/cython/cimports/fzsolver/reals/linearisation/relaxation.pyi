from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Reason, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.propagators.sparing import Sparing
from cython.cimports.fzsolver.reals.contractors.contractor import Contractor
from cython.cimports.fzsolver.reals.expressions.link import Link
from cython.cimports.fzsolver.reals.linearisation.linear_program import LinearProgram
from cython.cimports.fzsolver.reals.linearisation.rows import Rows
from fzsolver.reals.linearisation.relaxation import *
