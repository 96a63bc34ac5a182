"""The Optimize operator of Zoeteweij and Apt: at every node, the objective must beat the best solution so far."""

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.types import BY_FACT, View, reason_of
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, NARROW_LIMIT

from fzsolver.intervals.infinity import MINUS_INFINITY, Bound


class Optimize:
    """Maximises a view. To minimise, give it the negated view."""

    def __init__(self, exact: Exact, view: View) -> None:
        self.exact = exact
        self.view = view
        self.demanded: Bound = MINUS_INFINITY
        self.narrow_demand = -LARGEST_I64

    def demand(self, bound: Bound) -> cython.bint:
        if bound > self.demanded:
            self.demanded = bound
            if self.exact.store.witness is not None:
                self.exact.store.witness.demand(self.view, bound)
            if self.exact.store.sides[self.view].continuous:
                self.narrow_demand = bound
            elif not self.exact.is_wide(self.view):
                # It may come from a solution of a wider posting.
                self.narrow_demand = min(max(bound, -NARROW_LIMIT), NARROW_LIMIT + 1)
        return True

    def apply(self) -> cython.bint:
        if self.exact.store.sides[self.view].opaque:
            return self.exact.raise_lower(self.view, self.demanded, reason_of(BY_FACT, 0))
        return self.exact.store.raise_lower(self.view, self.narrow_demand, reason_of(BY_FACT, 0))
