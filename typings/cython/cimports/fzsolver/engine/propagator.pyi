from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Lit, Position, Reason, View, reason_of
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.engine.propagator import *
def lazily(propagator: Propagator, data: int) -> Reason: ...
