"""`condition -> sum(weight * view) <= limit` where the weighted sums need 128 bits, and no more."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact, long_lower, long_of
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, is_false, is_true, lower_at
from cython.cimports.fzsolver.engine.types import CHEAP, IMMEDIATE, Lit, Position, View
from cython.cimports.fzsolver.intervals.machine import i64, i128
from cython.cimports.libcpp.vector import vector

VIOLATED = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class LongLinear(Propagator):
    exact: Exact
    condition: Lit
    views: vector[View]
    weights: vector[i128]
    root_lowers: vector[i128]
    # Weight times the width of the domain at the root. The terms are in falling order of it.
    root_reaches: vector[i128]
    limit: i128

    def __init__(self, exact: Exact, condition: Lit, views: dict[int, int], limit: i128) -> None:
        self.exact = exact
        self.condition = condition
        self.limit = limit
        self.priority = IMMEDIATE if len(views) <= 3 else CHEAP
        ranked = [(weight * (exact.upper(view) - exact.lower(view)), view, weight) for view, weight in views.items()]
        for reach, view, weight in sorted(ranked, reverse=True):
            self.views.push_back(view)
            self.weights.push_back(weight)
            self.root_reaches.push_back(reach)

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for view in self.views:
            self.root_lowers.push_back(long_lower(self.exact, view))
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
            low = long_lower(self.exact, self.views[index])
            if low != 0:
                slack -= self.weights[index] * low
        if slack < 0:
            return store.assign(self.condition ^ 1, lazily(self, VIOLATED))
        for index in range(count if is_true(store, self.condition) else 0):
            if self.root_reaches[index] <= slack:
                break
            view = self.views[index]
            low = long_lower(self.exact, view)
            span: i128 = -long_lower(self.exact, view ^ 1) - low
            if span != 0 and self.weights[index] * span > slack:
                weight = self.weights[index]
                room: i128 = slack if weight == 1 else 0 if slack < weight else slack // weight
                self.exact.raise_long(view ^ 1, -low - room, lazily(self, index))
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        count: cython.int = self.views.size()
        spare: i128 = -self.limit - 1
        for index in range(count):
            view = self.views[index]
            if index == data:
                spare += self.weights[index] * (1 - long_of(self.exact, view ^ 1, needed))
            else:
                spare += self.weights[index] * long_of(self.exact, view, lower_at(store, view, position))
        for index in range(count):
            if index == data:
                continue
            view = self.views[index]
            bound = lower_at(store, view, position)
            gain: i128 = self.weights[index] * (long_of(self.exact, view, bound) - self.root_lowers[index])
            if gain <= spare:
                spare -= gain
            elif store.sides[view].opaque:
                store.note(view, bound)  # it has no name for a value that it never took
            else:
                drop = cython.cast(i64, spare // self.weights[index])
                spare -= self.weights[index] * drop
                store.note(view, bound - drop)
        return data == VIOLATED or store.note_literal(self.condition)

    @cython.ccall
    def inequality(self, store: Store) -> object:
        if not is_true(store, self.condition):
            return None
        terms = {self.views[index]: self.weights[index] for index in range(self.views.size())}
        return terms, self.limit, [self.condition]
