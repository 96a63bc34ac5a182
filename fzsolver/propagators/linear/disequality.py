"""Disequalities. They wait until one variable is left, and then take a value from it."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact, long_lower
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import (
    Store,
    contains,
    has_values,
    is_false,
    is_fixed,
    is_true,
    lower,
    upper,
    value_literal,
)
from cython.cimports.fzsolver.engine.types import BY_LITERAL, IMMEDIATE, TRUE, Lit, Term, View, reason_of
from cython.cimports.fzsolver.intervals.machine import i64, i128
from cython.cimports.libcpp.vector import vector

NONE = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class Differences(Propagator):
    """`other != view + offset` for many others at once, from the view to them. All have value literals."""

    view: View
    others: vector[Term]

    def __init__(self, view: View) -> None:
        self.view = view
        self.priority = IMMEDIATE

    def include(self, other: View, offset: i64) -> None:
        self.others.push_back(Term(offset, other))

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        return self.watch_fixed(store, self.view)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        if not is_fixed(store, self.view):
            return True
        value = lower(store, self.view)
        reason = reason_of(BY_LITERAL, value_literal(store, self.view, value))
        store.work += self.others.size() >> 1
        for other in self.others:
            if contains(store, other.view, value + other.offset):
                if not store.remove(other.view, value + other.offset, reason):
                    return False
        return True


@cython.cclass
class Disequality(Propagator):
    """`condition -> sum(weight * view) != total`. A view without value literals loses a value only at a bound."""

    condition: Lit
    views: vector[View]

    def __init__(self, condition: Lit, views: list[int]) -> None:
        self.condition, self.views = condition, views
        self.priority = IMMEDIATE

    @cython.cfunc
    @cython.exceptval(-1)
    def note_others(self, store: Store, free: cython.int) -> cython.bint:
        for index in range(cython.cast(cython.int, self.views.size())):
            if index != free:
                store.note_fixed(self.views[index])
        return free < 0 or store.note_literal(self.condition)


@cython.final
@cython.cclass
class Disequality64(Disequality):
    weights: vector[i64]
    total: i64

    def __init__(self, condition: Lit, views: dict[int, int], total: i64) -> None:
        Disequality.__init__(self, condition, list(views))
        self.weights, self.total = list(views.values()), total

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for view in self.views:
            if has_values(store, view):
                self.watch_fixed(store, view)
            else:
                self.watch_bounds(store, view)
        return self.condition == TRUE or self.watch_literal(store, self.condition)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        if is_false(store, self.condition):
            return True
        rest = self.total
        free: cython.int = -1
        for index in range(cython.cast(cython.int, self.views.size())):
            if is_fixed(store, self.views[index]):
                rest -= self.weights[index] * lower(store, self.views[index])
            elif free >= 0:
                return True
            else:
                free = index
        if free < 0:
            return rest != 0 or (self.note_others(store, free) and store.assign(self.condition ^ 1, store.noted()))
        view, weight = self.views[free], self.weights[free]
        if not is_true(store, self.condition) or (weight != 1 and rest % weight != 0):
            return True
        value: i64 = rest if weight == 1 else rest // weight
        if has_values(store, view):
            if not contains(store, view, value):
                return True
            return self.note_others(store, free) and store.remove(view, value, store.noted())
        if value == upper(store, view):
            view, value = view ^ 1, -value
        if value != lower(store, view):
            return True
        self.note_others(store, free)
        store.note(view, value)
        return store.raise_lower(view, value + 1, store.noted())


@cython.final
@cython.cclass
class Disequality128(Disequality):
    """It makes no holes."""

    exact: Exact
    weights: vector[i128]
    total: i128

    def __init__(self, exact: Exact, condition: Lit, views: dict[int, int], total: i128) -> None:
        Disequality.__init__(self, condition, list(views))
        self.exact, self.total = exact, total
        for weight in views.values():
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
            return rest != 0 or (self.note_others(store, NONE) and store.assign(self.condition ^ 1, store.noted()))
        for side in range(2 if is_true(store, self.condition) else 0):
            view: View = self.views[last] ^ side
            low = long_lower(self.exact, view)
            if self.weights[last] * (-low if side else low) == rest:
                self.note_others(store, last)
                self.exact.note_lower(view)
                return self.exact.raise_long(view, low + 1, store.noted())
        return True
