from typing import Any, TypeAlias
from cython import pointer
from fzsolver.relaxation.cuts.subtours import *
class Arc:
    head: int
    column: int
    def __init__(self, head: int, column: int) -> None: ...
