"""`condition -> sum(weight * view) != total` within 128 bits. The last open view's bounds step off the banned value."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact, long_lower
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, is_false, is_true
from cython.cimports.fzsolver.engine.types import IMMEDIATE, Lit, View
from cython.cimports.fzsolver.intervals.machine import i128
from cython.cimports.libcpp.vector import vector

NONE = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class LongNotEqual(Propagator):
    exact: Exact
    condition: Lit
    views: vector[View]
    weights: vector[i128]
    total: i128

    def __init__(self, exact: Exact, condition: Lit, views: dict[int, int], total: i128) -> None:
        self.exact = exact
        self.condition = condition
        self.total = total
        self.priority = IMMEDIATE
        for view, weight in views.items():
            self.views.push_back(view)
            self.weights.push_back(weight)

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for view in self.views:
            self.watch_bounds(store, view)
        return self.watch_literal(store, self.condition)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        rest: i128 = self.total
        last: cython.int = NONE
        for index in range(cython.cast(cython.int, self.views.size())):
            low = long_lower(self.exact, self.views[index])
            if low == -long_lower(self.exact, self.views[index] ^ 1):
                rest -= self.weights[index] * low
            elif last != NONE or is_false(store, self.condition):
                return True
            else:
                last = index
        if last == NONE:
            return rest != 0 or (self.note_fixed(store, NONE) and store.assign(self.condition ^ 1, store.noted()))
        for side in range(2 if is_true(store, self.condition) else 0):
            view: View = self.views[last] ^ side
            low = long_lower(self.exact, view)
            if self.weights[last] * (-low if side else low) == rest:
                self.note_fixed(store, last)
                self.exact.note_lower(view)
                store.note_literal(self.condition)
                return self.exact.raise_long(view, low + 1, store.noted())
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def note_fixed(self, store: Store, skipped: cython.int) -> cython.bint:
        for index in range(cython.cast(cython.int, self.views.size())):
            if index != skipped:
                store.note_bounds(self.views[index])
        return True
