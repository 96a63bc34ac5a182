from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Lit, Position, View
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.propagators.linear.inequality import *
class Addend:
    weight: i64
    root_lower: i64
    root_reach: i64
    scratch: i64
    view: View
    def __init__(self, weight: i64, root_lower: i64, root_reach: i64, scratch: i64, view: View) -> None: ...
class Flag:
    weight: i64
    literal: Lit
    def __init__(self, weight: i64, literal: Lit) -> None: ...
