"""The base of nonlinear propagators in exact arithmetic. It explains a change by the bounds that it was computed from,
and keeps bounds from exploding."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import CHEAP, View
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY, Bound
from fzsolver.intervals.wide import BIT_LIMIT, Interval

# A bound that runs toward an infinite one stops here, unless it is an exact value.
RUNAWAY = 2**8192
MINUS_RUNAWAY = -RUNAWAY


class WideRule(Propagator):
    scope: vector[View]

    def __init__(self, exact: Exact, scope: list[int]) -> None:
        self.exact = exact
        self.priority = CHEAP
        for view in dict.fromkeys(scope):
            self.scope.push_back(view)

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for view in self.scope:
            self.watch_bounds(store, view)
        return True

    def interval(self, view: View) -> Interval:
        return self.exact.lower(view), self.exact.upper(view)

    def narrow(self, view: View, interval: Interval, sources: tuple[Any, ...]) -> cython.bint:
        """Confines the view to an interval that follows from the bounds of the sources."""
        exact = self.exact
        exact.store.work += 40
        low: Bound = interval[0]
        high: Bound = interval[1]
        if is_vast(low) or is_vast(high):
            low, high = self.tamed(view, low, high)
        rises, falls = exact.improves(view, low), exact.improves(view ^ 1, -high)
        if not (rises or falls):
            return True
        for source in sources if exact.store.explaining else ():
            exact.store.note_bounds(source)
        reason = exact.store.noted()
        return (not rises or exact.raise_lower(view, low, reason)) and (
            not falls or exact.raise_lower(view ^ 1, -high, reason)
        )

    def tamed(self, view: View, low: Bound, high: Bound) -> Interval:
        exact = self.exact
        if low <= high and (low != high or low.bit_length() > 2 * BIT_LIMIT):
            low = MINUS_INFINITY if is_past_limit(-low) else low
            high = INFINITY if is_past_limit(high) else high
            low = RUNAWAY if low > RUNAWAY and exact.upper(view) is INFINITY else low
            high = MINUS_RUNAWAY if high < MINUS_RUNAWAY and exact.lower(view) is MINUS_INFINITY else high
        return low, high

    def evaluate(self, view: View, interval: Interval, sources: tuple[Any, ...]) -> cython.bint:
        """Narrows a result. If its inputs are fixed and its value is still out of reach, the node is skipped."""
        is_final: cython.bint = (is_vast(interval[0]) or is_vast(interval[1])) and self.are_fixed(sources)
        if not self.narrow(view, interval, sources):
            return False
        return not is_final or (interval[0] == interval[1] and self.are_fixed((view,))) or self.exact.store.give_up()

    def are_fixed(self, views: tuple[Any, ...]) -> cython.bint:
        for view in views:
            if self.exact.lower(view) != self.exact.upper(view):
                return False
        return True


@cython.cfunc
@cython.inline
def is_vast(bound: Bound) -> cython.bint:
    return bound is not INFINITY and bound is not MINUS_INFINITY and not MINUS_RUNAWAY <= bound <= RUNAWAY


@cython.cfunc
@cython.inline
def is_past_limit(bound: Bound) -> cython.bint:
    return bound is not INFINITY and bound > RUNAWAY and bound.bit_length() > 2 * BIT_LIMIT
