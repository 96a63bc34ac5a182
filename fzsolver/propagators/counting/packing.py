"""Bin packing's check that the items which are left fit the room which is left (Shaw, "A constraint for bin packing",
2004): by the bound L2 of Martello and Toth, and by how many of the large items each bin can hold."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import Store, is_fixed, lower, spend, upper
from cython.cimports.fzsolver.engine.types import COSTLY, Term, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.propagators.sparing import Sparing
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector


@cython.final
@cython.cclass
class PackingBounds(Sparing):
    """An item is `(weight, view, offset)`: its weight is positive, and its bin counts from zero."""

    bins: vector[Term]
    weights: vector[i64]
    loads: vector[View]
    rooms: vector[i64]
    # The weights of the items without a bin, rising, and the sum of those before each
    loose: vector[i64]
    sums: vector[i64]
    padded: vector[i64]

    def __init__(self, items: list[tuple[int, int, int]], loads: list[int]) -> None:
        self.priority = COSTLY
        self.loads = loads
        for weight, view, offset in sorted(items):
            self.weights.push_back(weight)
            self.bins.push_back(Term(offset, view))

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for term in self.bins:
            self.watch_fixed(store, term.view)
        for load in self.loads:
            self.watch_lower(store, load ^ 1)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def filter(self, store: Store) -> cython.bint:
        spend(store, 6 * (self.bins.size() + self.loads.size()))
        self.rooms.clear()
        for load in self.loads:
            self.rooms.push_back(upper(store, load))
        self.loose.clear()
        self.sums.assign(1, 0)
        for item in range(self.bins.size()):
            if is_fixed(store, self.bins[item].view):
                self.rooms[lower(store, self.bins[item].view) + self.bins[item].offset] -= self.weights[item]
            else:
                self.loose.push_back(self.weights[item])
                self.sums.push_back(self.sums.back() + self.weights[item])
        sort(self.rooms.begin(), self.rooms.end())
        if self.loose.empty() or self.rooms[0] < 0 or not (self.are_too_many(store) or self.waste_too_much()):
            return True
        for term in self.bins:
            if is_fixed(store, term.view):
                store.note_fixed(term.view)
        for load in self.loads:
            store.note(load ^ 1, -upper(store, load))
        return store.fail(store.noted())

    @cython.cfunc
    @cython.exceptval(-1)
    def are_too_many(self, store: Store) -> cython.bint:
        """Of the items from some weight up, a bin holds no more than it does of the lightest of them."""
        count: cython.int = self.loose.size()
        for first in range(count):
            if first > 0 and self.loose[first] == self.loose[first - 1]:
                continue
            end: cython.int = first
            places: i64 = 0
            for room in self.rooms:
                while end < count and self.sums[end + 1] - self.sums[first] <= room:
                    end += 1
                places += end - first
            spend(store, (self.rooms.size() + end - first) >> 1)
            if places < count - first:
                return True
        return False

    @cython.cfunc
    @cython.exceptval(-1)
    def waste_too_much(self) -> cython.bint:
        """Each bin is padded to one size by an item. Of the items from some weight up to half that size, none fits
        beside one that leaves less, which so takes up its whole bin."""
        size = self.rooms.back()
        self.padded = self.loose
        total: i64 = self.sums.back()
        for room in self.rooms:
            self.padded.push_back(size - room)
            total += size - room
        sort(self.padded.begin(), self.padded.end())
        heavy: cython.int = self.padded.size() - 1
        for weight in self.padded:
            if 2 * weight > size:
                break
            while self.padded[heavy] + weight > size:
                total += size - self.padded[heavy]
                heavy -= 1
            if total > size * cython.cast(i64, self.rooms.size()):
                return True
            total -= weight
        return False
