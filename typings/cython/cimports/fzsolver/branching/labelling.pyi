from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.types import Lit, View
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.branching.labelling import *
INPUT_ORDER: int
FIRST_FAIL: int
ANTI_FIRST_FAIL: int
SMALLEST: int
LARGEST: int
OCCURRENCE: int
MOST_CONSTRAINED: int
MAX_REGRET: int
DOM_W_DEG: int
IMPACT: int
MIN: int
MAX: int
SPLIT: int
REVERSE_SPLIT: int
RANDOM_SPLIT: int
NOT_MIN: int
NOT_MAX: int
INTERVAL: int
MIDDLE: int
MEDIAN: int
RANDOM: int
NOT_MEDIAN: int
NOT_RANDOM: int
class Candidate:
    offset: i64
    view: View
    literal: Lit
    degree: int
    impact: float
    def __init__(self, offset: i64, view: View, literal: Lit, degree: int, impact: float) -> None: ...
