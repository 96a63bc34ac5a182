from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.local.network import Edge, Network
from fzsolver.local.moves import *
class Leaf:
    group: int
    place: int
    family: int
    def __init__(self, group: int, place: int, family: int) -> None: ...
