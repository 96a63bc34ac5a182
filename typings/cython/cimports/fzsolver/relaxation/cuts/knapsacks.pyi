from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.relaxation.combination import Combination
from cython.cimports.fzsolver.relaxation.pool import Pool
from fzsolver.relaxation.cuts.knapsacks import *
class Item:
    weight: float
    value: float
    side: int
    def __init__(self, weight: float, value: float, side: int) -> None: ...
