from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Lit
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.engine.clauses import *
BINARY: int
HEADER_WORDS: int
PERMANENT: int
DELETED: int
class Clause:
    size: int
    glue: int
    activity: float
    resume: int
    def __init__(self, size: int, glue: int, activity: float, resume: int) -> None: ...
class Watch:
    blocker: Lit
    clause: int
    def __init__(self, blocker: Lit, clause: int) -> None: ...
def clause_at(clauses: Clauses, reference: int) -> pointer[Clause]: ...
def literals_of(clause: pointer[Clause]) -> pointer[Lit]: ...
