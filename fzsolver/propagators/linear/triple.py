"""`x + y + z = total`, to bounds consistency.

Nearly every change of a bound prunes here, so two inequalities with gauges would only add their upkeep.
"""

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, lower, lower_at
from cython.cimports.fzsolver.engine.types import IMMEDIATE, Position
from cython.cimports.fzsolver.intervals.machine import i64, lowest_bit


class Triple(Propagator):
    """Of three different variables."""

    views: list[int]
    roots: list[int]

    def __init__(self, views: list[int], total: i64) -> None:
        self.views[0], self.views[1], self.views[2] = views
        self.total, self.priority = total, IMMEDIATE

    def attach(self, store: Store) -> cython.bint:
        for index in range(3):
            self.watch_bounds(store, self.views[index])
            for side in range(2):
                self.roots[2 * index + side] = lower(store, self.views[index] ^ side)
        return True

    def propagate(self, store: Store) -> cython.bint:
        x, y, z = self.views[0], self.views[1], self.views[2]
        above: i64 = self.total - lower(store, x) - lower(store, y) - lower(store, z)
        below: i64 = -self.total - lower(store, x ^ 1) - lower(store, y ^ 1) - lower(store, z ^ 1)
        # Bit `2 * index + side` says that this side of a view is too far from the other.
        loose: cython.int = 0
        for index in range(3):
            width: i64 = -lower(store, self.views[index]) - lower(store, self.views[index] ^ 1)
            loose |= cython.cast(cython.int, width > below) << 2 * index
            loose |= cython.cast(cython.int, width > above) << 2 * index + 1
        while loose:
            which = lowest_bit(loose)
            loose &= loose - 1
            side, index = which & 1, which >> 1
            bound: i64 = -self.total if side else self.total
            bound += lower(store, self.views[(index + 1) % 3] ^ side ^ 1)
            bound += lower(store, self.views[(index + 2) % 3] ^ side ^ 1)
            if not store.raise_lower(self.views[index] ^ side, bound, lazily(self, which)):
                return False
        return True

    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        side, index = data & 1, data >> 1
        first, second = self.views[(index + 1) % 3] ^ side ^ 1, self.views[(index + 2) % 3] ^ side ^ 1
        rest: i64 = needed + (self.total if side else -self.total)
        # Whatever is to spare goes to a bound that then needs no mention, if there is one.
        first_root, second_root = self.roots[((data ^ 1) + 2) % 6], self.roots[((data ^ 1) + 4) % 6]
        if first_root + lower_at(store, second, position) >= rest:
            bound: i64 = first_root
        else:
            bound = min(lower_at(store, first, position), rest - second_root)
        return store.note(first, bound) and store.note(second, rest - bound)
