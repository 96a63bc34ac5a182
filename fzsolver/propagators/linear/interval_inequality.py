"""`sum(weight * view) <= limit` for some weights within given intervals, to bounds consistency over the reals.

This is the interval propagator of Feydy and Stuckey (section 2.4). The intervals' ends are in fixed point, as 128-bit
integers, so that propagation and explanation agree without any rounding. A weight is either positive or a quasi-zero,
whose interval holds zero and whose variable is therefore never pruned.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, lower, lower_at, upper
from cython.cimports.fzsolver.engine.types import CHEAP, FALSE, Position, View
from cython.cimports.fzsolver.intervals.machine import i64, i128
from cython.cimports.libcpp.vector import vector

VIOLATED = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class IntervalLinear(Propagator):
    views: vector[View]
    lows: vector[i128]
    highs: vector[i128]
    root_leasts: vector[i128]
    limit: i128

    def __init__(self, terms: list[tuple[int, int, int]], limit: i128) -> None:
        """A term is a view and the two ends of its weight."""
        self.limit = limit
        self.priority = CHEAP
        for view, low, high in terms:
            self.views.push_back(view)
            self.lows.push_back(low)
            self.highs.push_back(high)

    @cython.cfunc
    @cython.exceptval(check=False)
    def least_at(self, index: cython.int, value: i64) -> i128:
        return (self.lows[index] if value >= 0 else self.highs[index]) * value

    @cython.cfunc
    @cython.exceptval(check=False)
    def least_now(self, store: Store, index: cython.int) -> i128:
        view = self.views[index]
        return min(self.least_at(index, lower(store, view)), self.least_at(index, upper(store, view)))

    @cython.cfunc
    def least_then(self, store: Store, index: cython.int, position: Position) -> i128:
        low: i64 = lower_at(store, self.views[index], position)
        high: i64 = -lower_at(store, self.views[index] ^ 1, position)
        return min(self.least_at(index, low), self.least_at(index, high))

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        count: cython.int = self.views.size()
        for index in range(count):
            self.root_leasts.push_back(self.least_now(store, index))
            self.watch_lower(store, self.views[index])
            if self.lows[index] < 0:
                self.watch_lower(store, self.views[index] ^ 1)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        count: cython.int = self.views.size()
        store.work += 3 * count
        slack: i128 = self.limit
        for index in range(count):
            slack -= self.least_now(store, index)
        if slack < 0:
            return store.assign(FALSE, lazily(self, VIOLATED))
        for index in range(count):
            view = self.views[index]
            room: i128 = slack + self.least_at(index, lower(store, view))
            if self.lows[index] > 0 and self.least_at(index, upper(store, view)) > room:
                # C division truncates, so a negative quotient is rounded down by hand.
                most: i128 = room // self.lows[index] if room >= 0 else -1 - (-room - 1) // self.highs[index]
                if not store.raise_lower(view ^ 1, -cython.cast(i64, most), lazily(self, index)):
                    return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        count: cython.int = self.views.size()
        # How far the terms can fall and still break the limit
        spare: i128 = -self.limit - 1
        for index in range(count):
            spare += self.least_at(index, 1 - needed) if index == data else self.least_then(store, index, position)
        for index in range(count):
            if index == data:
                continue
            gain: i128 = self.least_then(store, index, position) - self.root_leasts[index]
            if gain <= spare:
                spare -= gain
                continue
            view = self.views[index]
            store.note(view, lower_at(store, view, position))
            if self.lows[index] < 0:
                store.note(view ^ 1, lower_at(store, view ^ 1, position))
        return True
