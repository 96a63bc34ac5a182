from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.reals.linearisation.relaxation import Relaxation
from cython.cimports.fzsolver.reals.linearisation.rows import Certificate
from cython.cimports.fzsolver.reals.expressions.system import System
from fzsolver.reals.linearisation.strictness import *
