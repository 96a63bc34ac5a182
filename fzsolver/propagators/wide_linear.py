"""`condition -> sum(weight * view) <= limit` in exact arithmetic, for wide variables or huge weights."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, is_false, is_true
from cython.cimports.fzsolver.engine.types import CHEAP, Lit, View
from cython.cimports.libcpp.vector import vector

from fzsolver.intervals.infinity import MINUS_INFINITY, Bound


@cython.final
@cython.cclass
class WideLinear(Propagator):
    exact: Exact
    condition: Lit
    views: vector[View]
    weights: list[int]
    limit: Bound

    def __init__(self, exact: Exact, condition: Lit, views: dict[int, int], limit: Bound) -> None:
        self.exact = exact
        self.condition = condition
        self.weights = list(views.values())
        self.limit = limit
        self.priority = CHEAP
        for view in views:
            self.views.push_back(view)

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for view in self.views:
            self.watch_lower(store, view)
        return self.watch_literal(store, self.condition)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        if is_false(store, self.condition):
            return True
        count: cython.int = self.views.size()
        store.work += 20 * count
        slack = self.limit
        unbounded: cython.int = -1
        for index in range(count):
            low = self.exact.lower(self.views[index])
            if low is not MINUS_INFINITY:
                slack -= self.weights[index] * low
            elif unbounded >= 0:
                return True
            else:
                unbounded = index
        if unbounded < 0 and slack < 0:
            return self.note_others(store, -1) and store.assign(self.condition ^ 1, store.noted())
        if not is_true(store, self.condition):
            return True
        if unbounded >= 0:
            return self.cap(store, unbounded, slack // self.weights[unbounded])
        for index in range(count):
            if not self.cap(store, index, self.exact.lower(self.views[index]) + slack // self.weights[index]):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def cap(self, store: Store, index: cython.int, high: Bound) -> cython.bint:
        view: View = self.views[index] ^ 1
        bound = -high
        if not self.exact.improves(view, bound):
            return True
        self.note_others(store, index)
        store.note_literal(self.condition)
        return self.exact.raise_lower(view, bound, store.noted())

    @cython.cfunc
    @cython.exceptval(-1)
    def note_others(self, store: Store, skipped: cython.int) -> cython.bint:
        for index in range(cython.cast(cython.int, self.views.size()) if store.explaining else 0):
            if index != skipped:
                self.exact.note_lower(self.views[index])
        return True

    @cython.ccall
    def inequality(self, store: Store) -> object:
        if not is_true(store, self.condition):
            return None
        terms = {self.views[index]: self.weights[index] for index in range(self.views.size())}
        return terms, self.limit, [self.condition]
