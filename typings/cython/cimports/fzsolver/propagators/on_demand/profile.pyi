from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.propagators.on_demand.profile import *
class Part:
    begin: i64
    end: i64
    load: i64
    def __init__(self, begin: i64, end: i64, load: i64) -> None: ...
