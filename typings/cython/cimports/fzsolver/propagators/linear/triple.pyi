from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Position, View
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.propagators.linear.triple import *
