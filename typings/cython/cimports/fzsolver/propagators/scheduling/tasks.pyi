from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Lit, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.propagators.sparing import Sparing
from fzsolver.propagators.scheduling.tasks import *
class Task:
    earliest: i64
    latest: i64
    length: i64
    load: i64
    shift: i64
    start: View
    duration: View
    height: View
    present: Lit
    is_present: Any
    def __init__(self, earliest: i64, latest: i64, length: i64, load: i64, shift: i64, start: View, duration: View, height: View, present: Lit, is_present: Any) -> None: ...
