from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Lit, View
from cython.cimports.fzsolver.flatzinc.model import Constraint, Model, Ranges, Variable
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.posting.builder import *
class Image:
    offset: i64
    view: View
    literal: Lit
    def __init__(self, offset: i64, view: View, literal: Lit) -> None: ...
