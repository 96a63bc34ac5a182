"""The true selector is that of the first of the greatest views. Negated views give the first of the least.

It has the rules of Gange and Stuckey, "The argmax constraint", 2020.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, is_false, is_true, lower, spend, upper
from cython.cimports.fzsolver.engine.types import CHEAP, Lit, Reason, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.libcpp.vector import vector

NOBODY = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class ArgMax(Propagator):
    """Exactly one of the selectors is true."""

    views: vector[View]
    selectors: vector[Lit]

    def __init__(self, views: list[int], selectors: list[int]) -> None:
        self.views = views
        self.selectors = selectors
        self.priority = CHEAP

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for index in range(self.views.size()):
            self.watch_bounds(store, self.views[index])
            self.watch_literal(store, self.selectors[index])
            self.watch_literal(store, self.selectors[index] ^ 1)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        spend(store, 2 * self.views.size())
        return self.beat_leader(store) and self.cap_losers(store)

    @cython.cfunc
    @cython.exceptval(-1)
    def beat_leader(self, store: Store) -> cython.bint:
        """The winner reaches the greatest lower bound, and passes it if it stands later."""
        leader: cython.int = 0
        for index in range(cython.cast(cython.int, self.views.size())):
            if lower(store, self.views[index]) > lower(store, self.views[leader]):
                leader = index
        floor = lower(store, self.views[leader])
        for index in range(cython.cast(cython.int, self.views.size())):
            view, selector = self.views[index], self.selectors[index]
            needed: i64 = floor + (leader < index)
            if upper(store, view) < needed and not is_false(store, selector):
                store.note(self.views[leader], floor)
                store.note(view ^ 1, 1 - needed)
                if not store.assign(selector ^ 1, store.noted()):
                    return False
            elif lower(store, view) < needed and is_true(store, selector):
                store.note(self.views[leader], floor)
                store.note_literal(selector)
                return store.raise_lower(view, needed, store.noted())
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def cap_losers(self, store: Store) -> cython.bint:
        """No view passes the greatest upper bound of those that may win, and none before that one reaches it."""
        count: cython.int = self.views.size()
        best: cython.int = NOBODY
        for index in range(count):
            if not is_false(store, self.selectors[index]):
                if best == NOBODY or upper(store, self.views[index]) > upper(store, self.views[best]):
                    best = index
        if best == NOBODY:
            return True  # the clauses on the selectors will fail
        ceiling = upper(store, self.views[best])
        is_explained: cython.bint = False
        reason: Reason = 0
        for index in range(count):
            if upper(store, self.views[index]) > ceiling - (index < best):
                if not is_explained:
                    is_explained, reason = True, self.ceiling_reason(store, best, ceiling)
                if not store.raise_lower(self.views[index] ^ 1, (index < best) - ceiling, reason):
                    return False
        return True

    @cython.cfunc
    def ceiling_reason(self, store: Store, best: cython.int, ceiling: i64) -> Reason:
        for index in range(cython.cast(cython.int, self.views.size())):
            if is_false(store, self.selectors[index]):
                store.note_literal(self.selectors[index] ^ 1)
            else:
                store.note(self.views[index] ^ 1, (index < best) - ceiling)
        return store.noted()
