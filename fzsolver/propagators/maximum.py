"""`result = max(views)`, to bounds consistency. Negated views give the minimum, and `max(x, -x)` the absolute value."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, lower, lower_at, upper
from cython.cimports.fzsolver.engine.types import CHEAP, IMMEDIATE, Position, View
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, i64
from cython.cimports.libcpp.vector import vector

RAISES_RESULT = cython.declare(cython.int, 0)
CAPPED_BY_RESULT = cython.declare(cython.int, 1)
ALL_CAP_RESULT = cython.declare(cython.int, 2)
ONLY_SUPPORT = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class Maximum(Propagator):
    result: View
    views: vector[View]

    def __init__(self, result: View, views: list[int]) -> None:
        self.result = result
        for view in dict.fromkeys(views):
            self.views.push_back(view)
        self.priority = IMMEDIATE if len(views) <= 2 else CHEAP

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for view in self.views:
            self.watch_bounds(store, view)
        return self.watch_bounds(store, self.result)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        floor, ceiling = lower(store, self.result), upper(store, self.result)
        best_low: i64 = -LARGEST_I64
        best_high: i64 = -LARGEST_I64
        leader: cython.int = 0
        support: cython.int = 0
        supports: cython.int = 0
        store.work += self.views.size()
        for index in range(cython.cast(cython.int, self.views.size())):
            view = self.views[index]
            if upper(store, view) > ceiling:
                if not store.raise_lower(view ^ 1, -ceiling, lazily(self, CAPPED_BY_RESULT)):
                    return False
            best_high = max(best_high, upper(store, view))
            if lower(store, view) > best_low:
                best_low, leader = lower(store, view), index
            if upper(store, view) >= floor:
                support, supports = index, supports + 1
        if best_low > floor and not store.raise_lower(self.result, best_low, lazily(self, 4 * leader + RAISES_RESULT)):
            return False
        if best_high < ceiling and not store.raise_lower(self.result ^ 1, -best_high, lazily(self, ALL_CAP_RESULT)):
            return False
        return supports != 1 or store.raise_lower(self.views[support], floor, lazily(self, 4 * support + ONLY_SUPPORT))

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        rule, chosen = data & 3, self.views[data >> 2]
        if rule == RAISES_RESULT:
            return store.note(chosen, needed)
        if rule == CAPPED_BY_RESULT:
            return store.note(self.result ^ 1, needed)
        if rule == ALL_CAP_RESULT:
            for view in self.views:
                store.note(view ^ 1, needed)
            return True
        for view in self.views:
            if view != chosen:
                needed = max(needed, 1 - lower_at(store, view ^ 1, position))
        for view in self.views:
            if view != chosen:
                store.note(view ^ 1, 1 - needed)
        return store.note(self.result, needed)
