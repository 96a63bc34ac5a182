from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Atom, Lit, Reason, View
from cython.cimports.fzsolver.intervals.machine import i64, i128
from fzsolver.engine.exact import *
STACK_BASE: i64
def long_of(exact: Exact, view: View, bound: i64) -> i128: ...
def long_lower(exact: Exact, view: View) -> i128: ...
