"""`condition -> sum(weight * view) <= limit` where the sums do not fit 64 bits: in 128 bits, or at any size."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact, long_lower, long_of
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, is_false, is_true, lower_at
from cython.cimports.fzsolver.engine.types import CHEAP, IMMEDIATE, Lit, Position, View
from cython.cimports.fzsolver.intervals.machine import i64, i128
from cython.cimports.libcpp.vector import vector

from fzsolver.intervals.infinity import MINUS_INFINITY, Bound

VIOLATED = cython.declare(cython.int, -1)


@cython.cclass
class WideInequality(Propagator):
    exact: Exact
    condition: Lit
    views: vector[View]
    terms: dict[int, Bound]
    limit: Bound

    def __init__(self, exact: Exact, condition: Lit, terms: dict[int, Bound], limit: Bound) -> None:
        self.exact, self.condition, self.terms, self.limit = exact, condition, terms, limit
        self.views = list(terms)
        self.priority = CHEAP

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for view in self.views:
            self.watch_lower(store, view)
        return self.watch_literal(store, self.condition)

    @cython.ccall
    def inequality(self, store: Store) -> object:
        return (self.terms, self.limit, [self.condition]) if is_true(store, self.condition) else None


@cython.final
@cython.cclass
class Inequality128(WideInequality):
    weights: vector[i128]
    root_lowers: vector[i128]
    # Weight times the width of the domain at the root. The terms are in falling order of it.
    root_reaches: vector[i128]
    machine_limit: i128

    def __init__(self, exact: Exact, condition: Lit, terms: dict[int, int], limit: Bound) -> None:
        reaches = {view: weight * (exact.upper(view) - exact.lower(view)) for view, weight in terms.items()}
        ranked = sorted([(reach, view) for view, reach in reaches.items()], reverse=True)
        WideInequality.__init__(self, exact, condition, {view: terms[view] for _, view in ranked}, limit)
        self.machine_limit = limit
        self.priority = IMMEDIATE if len(terms) <= 3 else CHEAP
        for reach, view in ranked:
            self.weights.push_back(terms[view])
            self.root_reaches.push_back(reach)

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for view in self.views:
            self.root_lowers.push_back(long_lower(self.exact, view))
        return WideInequality.attach(self, store)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        if is_false(store, self.condition):
            return True
        count: cython.int = self.views.size()
        store.work += 2 * count
        slack: i128 = self.machine_limit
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
        spare: i128 = -self.machine_limit - 1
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


@cython.final
@cython.cclass
class InequalityOfAnySize(WideInequality):
    weights: list[Bound]

    def __init__(self, exact: Exact, condition: Lit, terms: dict[int, Bound], limit: Bound) -> None:
        WideInequality.__init__(self, exact, condition, terms, limit)
        self.weights = list(terms.values())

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
