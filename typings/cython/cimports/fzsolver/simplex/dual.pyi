from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.simplex.tableau import Tableau
from fzsolver.simplex.dual import *
SOLVED: int
CUT_OFF: int
INFEASIBLE: int
UNDECIDED: int
STOPPED: int
class Candidate:
    entry: float
    size: float
    room: float
    variable: int
    def __init__(self, entry: float, size: float, room: float, variable: int) -> None: ...
