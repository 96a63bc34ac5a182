from typing import Any, TypeAlias
from cython import pointer
from fzsolver.relaxation.branching import *
class Step:
    column: int
    is_up: Any
    bound: float
    level: int
    def __init__(self, column: int, is_up: Any, bound: float, level: int) -> None: ...
