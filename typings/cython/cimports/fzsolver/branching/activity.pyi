from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.types import Lit
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.branching.brancher import Brancher
from fzsolver.branching.activity import *
def best_value(activity: Activity, subject: int) -> float: ...
