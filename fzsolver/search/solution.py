"""A solution as plain data."""

from __future__ import annotations

import cython

from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import Bound


@cython.final
@cython.cclass
class Solution:
    """`values` has an entry for each of the model's outputs. If a true solution is proved to lie near a solution with
    floats, `enclosures` has the same shape, with `(low, high)` for each float."""

    values = cython.declare(tuple, visibility="readonly")
    objective: Bound = cython.declare(object, visibility="readonly")
    enclosures = cython.declare(tuple, visibility="readonly")

    def __init__(self, values: tuple[Any, ...], objective: Any = None, enclosures: Any = None) -> None:
        self.values = values
        self.objective = objective
        self.enclosures = enclosures
