"""`result = entries[i]`, where exactly one of the selectors `index = i` is true.

Bounds consistent. Where the result has value literals it also loses the values that no selectable entry has.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import (
    Store,
    contains,
    has_values,
    is_false,
    is_true,
    lower,
    lower_at,
    position_of,
    upper,
    was_true,
)
from cython.cimports.fzsolver.engine.types import CHEAP, NOWHERE, Lit, Position, Term, View
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, i64
from cython.cimports.fzsolver.propagators.linear.equality import make_equal, refute_if_apart
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds


@cython.final
@cython.cclass
class Element(Propagator):
    selectors: vector[Lit]
    entries: vector[Term]
    result: View
    first_value: i64
    # For each value of the result, the entry that last had it
    supports: vector[cython.int]
    # The entries that last had the least and the greatest value
    lowest: cython.int
    highest: cython.int

    def __init__(self, selectors: list[int], entries: list[tuple[int, int]], result: View) -> None:
        for selector, (view, offset) in zip(selectors, entries):
            self.selectors.push_back(selector)
            self.entries.push_back(Term(offset, view))
        self.result = result
        self.priority = CHEAP

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.first_value = lower(store, self.result)
        width: i64 = upper(store, self.result) - self.first_value
        if has_values(store, self.result) and width < thresholds.WIDEST_ELEMENT_WITH_HOLES:
            self.supports.resize(width + 1)
        for index in range(self.entries.size()):
            self.watch_literal(store, self.selectors[index] ^ 1, index)
            self.watch_literal(store, self.selectors[index], index)
            self.watch_domain(store, self.entries[index].view, index)
        self.changes.push_back(self.entries.size())
        return self.watch_domain(store, self.result, self.entries.size())

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        """Most changes are to one entry, and leave the result alone."""
        for index in self.changes:
            if index == cython.cast(cython.int, self.entries.size()) or is_true(store, self.selectors[index]):
                return self.revise_all(store)
            if not self.revise_selector(store, index):
                return False
        if is_true(store, self.selectors[self.lowest]):
            return True
        if not (self.reaches(store, self.lowest, 0) and self.reaches(store, self.highest, 1)):
            return self.revise_all(store)
        return self.supports.empty() or self.remove_unsupported(store)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def reaches(self, store: Store, index: cython.int, side: cython.int) -> cython.bint:
        entry = self.entries[index]
        bound: i64 = lower(store, entry.view ^ side) + (-entry.offset if side else entry.offset)
        return bound <= lower(store, self.result ^ side) and not is_false(store, self.selectors[index])

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def revise_selector(self, store: Store, index: cython.int) -> cython.bint:
        if is_false(store, self.selectors[index]):
            return True
        entry = self.entries[index]
        low, high = lower(store, entry.view) + entry.offset, upper(store, entry.view) + entry.offset
        least, most = lower(store, self.result), upper(store, self.result)
        if low == high:
            may_meet: cython.bint = contains(store, self.result, low)
        elif least == most:
            may_meet = contains(store, entry.view, least - entry.offset)
        else:
            may_meet = low <= most and least <= high
        return may_meet or refute_if_apart(store, self.selectors[index], entry, Term(0, self.result))

    @cython.cfunc
    @cython.exceptval(-1)
    def revise_all(self, store: Store) -> cython.bint:
        low: i64 = LARGEST_I64
        high: i64 = -LARGEST_I64
        store.work += self.entries.size()
        for index in range(self.entries.size()):
            selector, entry = self.selectors[index], self.entries[index]
            if is_true(store, selector):
                self.lowest = index
                return make_equal(store, selector, entry, Term(0, self.result))
            if not self.revise_selector(store, index):
                return False
            if is_false(store, selector):
                continue
            if lower(store, entry.view) + entry.offset < low:
                low, self.lowest = lower(store, entry.view) + entry.offset, index
            if upper(store, entry.view) + entry.offset > high:
                high, self.highest = upper(store, entry.view) + entry.offset, index
        if low > high:
            return True  # the clauses on the selectors will fail
        return (
            store.raise_lower(self.result, low, lazily(self, 0))
            and store.raise_lower(self.result ^ 1, -high, lazily(self, 1))
            and (self.supports.empty() or self.remove_unsupported(store))
        )

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def offers(self, store: Store, index: cython.int, value: i64) -> cython.bint:
        entry = self.entries[index]
        return not is_false(store, self.selectors[index]) and contains(store, entry.view, value - entry.offset)

    @cython.cfunc
    @cython.exceptval(-1)
    def remove_unsupported(self, store: Store) -> cython.bint:
        count: cython.int = self.entries.size()
        value = lower(store, self.result)
        while value <= upper(store, self.result):
            support = cython.address(self.supports[value - self.first_value])
            if not self.offers(store, support[0], value):
                index: cython.int = 0
                while index < count and not self.offers(store, index, value):
                    index += 1
                store.work += index
                if index < count:
                    support[0] = index
                elif not (self.note_unsupported(store, value) and store.remove(self.result, value, store.noted())):
                    return False
            value = store.next_value(self.result, value)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def note_unsupported(self, store: Store, value: i64) -> cython.bint:
        for index in range(self.entries.size() if store.explaining else 0):
            entry = self.entries[index]
            if contains(store, entry.view, value - entry.offset):
                store.note_literal(self.selectors[index] ^ 1)
            else:
                store.note_absent(entry.view, value - entry.offset)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        for index in range(self.entries.size()):
            view: View = self.entries[index].view ^ data
            bound: i64 = needed + (self.entries[index].offset if data else -self.entries[index].offset)
            if lower_at(store, view, position) >= bound and position_of(store, view, bound) == NOWHERE:
                continue
            if was_true(store, self.selectors[index] ^ 1, position):
                store.note_literal(self.selectors[index] ^ 1)
            else:
                store.note(view, bound)
        return True
