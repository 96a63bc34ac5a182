from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.clauses import Clauses
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.common.stop import Stop
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Lit, Watcher
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.engine.engine import *
NOBODY: int
LED: int
QUEUES: int
class Slot:
    propagator: Any
    leader: int
    failures: int
    queue: int
    queued: int
    def __init__(self, propagator: Any, leader: int, failures: int, queue: int, queued: int) -> None: ...
class Deferral:
    propagator: int
    level: int
    def __init__(self, propagator: int, level: int) -> None: ...
