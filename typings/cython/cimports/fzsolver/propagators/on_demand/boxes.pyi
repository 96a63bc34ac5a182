from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.propagators.on_demand.boxes import *
class Region:
    low: i64
    high: i64
    bottom: i64
    top: i64
    box: int
    is_noted: Any
    def __init__(self, low: i64, high: i64, bottom: i64, top: i64, box: int, is_noted: Any) -> None: ...
