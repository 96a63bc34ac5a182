from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.local.network import *
LEAF: int
SUM: int
INSIDE: int
PRODUCT: int
QUOTIENT: int
REMAINDER: int
ABSOLUTE: int
MAXIMUM: int
MINIMUM: int
ELEMENT: int
REPEATS: int
SUBTOURS: int
MISMATCHES: int
REJECTIONS: int
DISORDER: int
OVERLOAD: int
class Node:
    value: i64
    low: i64
    high: i64
    total: i64
    weight: float
    scale: float
    kind: int
    level: int
    place: int
    tallies: int
    mask: int
    is_queued: Any
    is_constant: Any
    def __init__(self, value: i64, low: i64, high: i64, total: i64, weight: float, scale: float, kind: int, level: int, place: int, tallies: int, mask: int, is_queued: Any, is_constant: Any) -> None: ...
class Edge:
    factor: i64
    node: int
    def __init__(self, factor: i64, node: int) -> None: ...
def excess(node: pointer[Node], value: i64) -> i64: ...
def violation(node: pointer[Node], value: i64) -> float: ...
