from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Reason, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.expressions.system import System
from fzsolver.reals.expressions.link import *
