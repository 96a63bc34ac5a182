from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Atom, Lit, Position
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.relaxation.combination import Combination
from cython.cimports.fzsolver.relaxation.pool import Pool
from fzsolver.relaxation.certificates import *
class Ground:
    atom: Atom
    gain: float
    def __init__(self, atom: Atom, gain: float) -> None: ...
class Claim:
    spare: float
    start: int
    end: int
    def __init__(self, spare: float, start: int, end: int) -> None: ...
