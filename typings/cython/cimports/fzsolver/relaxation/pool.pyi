from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Lit
from fzsolver.relaxation.pool import *
GOAL: int
OBJECTIVE: int
UNLOADED: int
CORE: int
LAZY: int
CUT: int
class Column:
    low: float
    high: float
    root_low: float
    root_high: float
    value: float
    subject: int
    place: int
    is_integer: Any
    def __init__(self, low: float, high: float, root_low: float, root_high: float, value: float, subject: int, place: int, is_integer: Any) -> None: ...
class Entry:
    weight: float
    column: int
    def __init__(self, weight: float, column: int) -> None: ...
class Row:
    low: float
    high: float
    fuzz: float
    norm: float
    scale: float
    activity: float
    start: int
    end: int
    place: int
    age: int
    kind: int
    guard: Lit
    is_integral: Any
    def __init__(self, low: float, high: float, fuzz: float, norm: float, scale: float, activity: float, start: int, end: int, place: int, age: int, kind: int, guard: Lit, is_integral: Any) -> None: ...
def is_binary(column: pointer[Column]) -> Any: ...
def distance_to_whole(value: float) -> float: ...
