"""`condition -> sum(weight * view) <= limit` on narrow variables whose weighted sums need 128 bits."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, is_false, is_true, lower, lower_at, upper
from cython.cimports.fzsolver.engine.types import CHEAP, Lit, Position, View
from cython.cimports.fzsolver.intervals.machine import i64, i128
from cython.cimports.libcpp.vector import vector

VIOLATED = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class LongLinear(Propagator):
    condition: Lit
    views: vector[View]
    weights: vector[i128]
    root_lowers: vector[i64]
    limit: i128

    def __init__(self, condition: Lit, views: dict[int, int], limit: i128) -> None:
        self.condition = condition
        self.limit = limit
        self.priority = CHEAP
        for view, weight in views.items():
            self.views.push_back(view)
            self.weights.push_back(weight)

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for view in self.views:
            self.root_lowers.push_back(lower(store, view))
            self.watch_lower(store, view)
        return self.watch_literal(store, self.condition)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        if is_false(store, self.condition):
            return True
        count: cython.int = self.views.size()
        store.work += 2 * count
        slack: i128 = self.limit
        for index in range(count):
            slack -= self.weights[index] * lower(store, self.views[index])
        if slack < 0:
            return store.assign(self.condition ^ 1, lazily(self, VIOLATED))
        for index in range(count if is_true(store, self.condition) else 0):
            view = self.views[index]
            if self.weights[index] * (upper(store, view) - lower(store, view)) > slack:
                room = cython.cast(i64, slack // self.weights[index])
                store.raise_lower(view ^ 1, -lower(store, view) - room, lazily(self, index))
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        count: cython.int = self.views.size()
        spare: i128 = -self.limit - 1
        for index in range(count):
            bound: i64 = 1 - needed if index == data else lower_at(store, self.views[index], position)
            spare += self.weights[index] * bound
        for index in range(count):
            if index != data:
                bound = lower_at(store, self.views[index], position)
                drop = cython.cast(i64, min(spare // self.weights[index], bound - self.root_lowers[index]))
                spare -= self.weights[index] * drop
                store.note(self.views[index], bound - drop)
        return data == VIOLATED or store.note_literal(self.condition)

    @cython.ccall
    def inequality(self, store: Store) -> object:
        if not is_true(store, self.condition):
            return None
        terms = {self.views[index]: self.weights[index] for index in range(self.views.size())}
        return terms, self.limit, [self.condition]
