from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.reals.relaxation import Relaxation
from cython.cimports.fzsolver.reals.rows import Certificate
from cython.cimports.fzsolver.reals.system import System
from fzsolver.reals.strictness import *
