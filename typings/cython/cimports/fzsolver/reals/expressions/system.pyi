from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.types import Lit
from cython.cimports.fzsolver.intervals.real import Interval
from cython.cimports.fzsolver.reals.expressions.dag import Dag
from fzsolver.reals.expressions.system import *
AT_MOST: int
BELOW: int
AT_LEAST: int
ABOVE: int
EXACTLY: int
OTHER_THAN: int
ANYTHING: int
ESSENTIAL: int
REDUNDANT: int
FOR_RELAXATION: int
class Requirement:
    limit: Interval
    range: Interval
    node: int
    relation: int
    role: int
    condition: Lit
    def __init__(self, limit: Interval, range: Interval, node: int, relation: int, role: int, condition: Lit) -> None: ...
