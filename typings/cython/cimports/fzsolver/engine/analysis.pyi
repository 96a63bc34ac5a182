from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Atom, Lit, Position
from cython.cimports.fzsolver.intervals.machine import i64, u64
from fzsolver.engine.analysis import *
UNSEEN: int
MARKED: int
REDUNDANT: int
ESSENTIAL: int
class Mark:
    needed: i64
    state: int
    def __init__(self, needed: i64, state: int) -> None: ...
