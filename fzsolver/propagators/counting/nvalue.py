"""`count` is the number of different values among the terms, on bounds.

It is at least the number of terms whose ranges are apart (Beldiceanu, "Pruning for the minimum constraint family and
for the number of distinct values constraint family", 2001), and at most the number of terms less the known repeats.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, is_fixed, lower, spend, upper
from cython.cimports.fzsolver.engine.types import MODERATE, Term, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.narrow import Span
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector


@cython.final
@cython.cclass
class NValue(Propagator):
    """With `on_demand`, a term is moved only when it changes or is asked for."""

    terms: vector[Term]
    count: View
    on_demand: cython.bint
    everyone: vector[cython.int]
    by_upper: vector[pair[i64, cython.int]]
    # Terms whose ranges are apart, in order, and those ranges
    apart: vector[cython.int]
    ranges: vector[Span]
    # The first fixed term with each value, and pairs of terms that are fixed alike
    owners: unordered_map[i64, cython.int]
    repeats: vector[pair[cython.int, cython.int]]

    def __init__(self, terms: list[tuple[int, int]], count: View, on_demand: bool) -> None:
        for view, offset in terms:
            self.everyone.push_back(self.terms.size())
            self.terms.push_back(Term(offset, view))
        self.count, self.on_demand = count, on_demand
        self.priority = MODERATE

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for index in self.everyone:
            if self.on_demand:
                self.watch_domain(store, self.terms[index].view, index)
            else:
                self.watch_bounds(store, self.terms[index].view)
        return self.watch_bounds(store, self.count)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        spend(store, 8 * self.terms.size())
        return self.keep_few(store) and self.keep_many(store)

    @cython.cfunc
    @cython.exceptval(-1)
    def keep_few(self, store: Store) -> cython.bint:
        self.find_apart(store)
        least: i64 = self.apart.size()
        if least > lower(store, self.count):
            self.note_apart(store)
            if not store.raise_lower(self.count, least, store.noted()):
                return False
        if least < upper(store, self.count):
            return True
        movable = cython.address(self.changes) if self.on_demand else cython.address(self.everyone)
        for index in movable[0]:
            if not (self.enter_range(store, self.terms[index], 0) and self.enter_range(store, self.terms[index], 1)):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def find_apart(self, store: Store) -> cython.bint:
        self.by_upper.clear()
        for index in self.everyone:
            term = self.terms[index]
            self.by_upper.push_back(pair[i64, cython.int](upper(store, term.view) + term.offset, index))
        sort(self.by_upper.begin(), self.by_upper.end())
        self.apart.clear()
        self.ranges.clear()
        for high_and_index in self.by_upper:
            term = self.terms[high_and_index.second]
            span = Span(lower(store, term.view) + term.offset, high_and_index.first)
            if not self.ranges.empty() and span.high == self.ranges.back().high and span.low > self.ranges.back().low:
                self.apart.pop_back()
                self.ranges.pop_back()
            if self.ranges.empty() or span.low > self.ranges.back().high:
                self.apart.push_back(high_and_index.second)
                self.ranges.push_back(span)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def note_apart(self, store: Store) -> cython.bint:
        for at in range(self.apart.size() if store.explaining else 0):
            term = self.terms[self.apart[at]]
            store.note(term.view, self.ranges[at].low - term.offset)
            store.note(term.view ^ 1, term.offset - self.ranges[at].high)
        return spend(store, self.apart.size())

    @cython.cfunc
    @cython.exceptval(-1)
    def enter_range(self, store: Store, term: Term, side: cython.int) -> cython.bint:
        """The ranges hold all the values that there may be, so a bound between two of them moves to the next."""
        view: View = term.view ^ side
        offset: i64 = -term.offset if side else term.offset
        count: cython.int = self.ranges.size()
        at: cython.int = 0
        while at < count and self.range_at(at, side).high < lower(store, view) + offset:
            at += 1
        spend(store, at >> 2)
        bound: i64 = self.range_at(at, side).low - offset if at < count else upper(store, view) + 1
        if bound <= lower(store, view):
            return True
        self.note_apart(store)
        store.note(self.count ^ 1, -count)
        if at > 0:
            store.note(view, self.range_at(at - 1, side).high + 1 - offset)
        return store.raise_lower(view, bound, store.noted()) if at < count else store.fail(store.noted())

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def range_at(self, at: cython.int, side: cython.int) -> Span:
        span = self.ranges[self.ranges.size() - 1 - at if side else at]
        return Span(-span.high, -span.low) if side else span

    @cython.cfunc
    @cython.exceptval(-1)
    def keep_many(self, store: Store) -> cython.bint:
        self.owners.clear()
        self.repeats.clear()
        for index in self.everyone:
            if is_fixed(store, self.terms[index].view):
                value: i64 = lower(store, self.terms[index].view) + self.terms[index].offset
                if self.owners.count(value) > 0:
                    self.repeats.push_back(pair[cython.int, cython.int](self.owners[value], index))
                else:
                    self.owners[value] = index
        most: i64 = self.terms.size() - self.repeats.size()
        if most < upper(store, self.count):
            self.note_repeats(store)
            if not store.raise_lower(self.count ^ 1, -most, store.noted()):
                return False
        if most > lower(store, self.count):
            return True
        movable = cython.address(self.changes) if self.on_demand else cython.address(self.everyone)
        for index in movable[0]:
            for side in range(2):
                if not is_fixed(store, self.terms[index].view) and not self.avoid_repeat(store, index, side, most):
                    return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def note_repeats(self, store: Store) -> cython.bint:
        for at in range(self.repeats.size() if store.explaining else 0):
            if at == 0 or self.repeats[at].first != self.repeats[at - 1].first:
                store.note_fixed(self.terms[self.repeats[at].first].view)
            store.note_fixed(self.terms[self.repeats[at].second].view)
        return spend(store, self.repeats.size())

    @cython.cfunc
    @cython.exceptval(-1)
    def avoid_repeat(self, store: Store, index: cython.int, side: cython.int, most: i64) -> cython.bint:
        view: View = self.terms[index].view ^ side
        bound = start = lower(store, view)
        value: i64 = self.terms[index].offset + (-bound if side else bound)
        while self.owners.count(value) > 0:
            store.note_fixed(self.terms[self.owners[value]].view)
            bound, value = bound + 1, value + (-1 if side else 1)
        if bound == start:
            return True
        spend(store, bound - start)
        self.note_repeats(store)
        store.note(self.count, most)
        store.note(view, start)
        return store.raise_lower(view, bound, store.noted())
