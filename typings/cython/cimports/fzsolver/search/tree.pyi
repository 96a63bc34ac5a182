from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.analysis import Analysis
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Atom, Lit
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.branching.activity import Activity
from cython.cimports.fzsolver.branching.brancher import Brancher
from cython.cimports.fzsolver.search.optimize import Optimize
from fzsolver.search.tree import *
class Flip:
    atom: Atom
    level: int
    def __init__(self, atom: Atom, level: int) -> None: ...
