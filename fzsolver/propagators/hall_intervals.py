"""All different, to bounds consistency: a bound leaves any interval that other terms fill (Puget, 1998).

In order of upper bound, each term takes the least free value. A run of taken values that reaches the current upper
bound is a Hall interval.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import Store, lower, spend, upper
from cython.cimports.fzsolver.engine.types import MODERATE, Term
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.narrow import Span
from cython.cimports.fzsolver.propagators.sparing import Sparing
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds


@cython.final
@cython.cclass
class HallIntervals(Sparing):
    # The terms, and their negatives, each kept nearly sorted from one run to the next
    sides: vector[vector[Term]]
    highs: vector[i64]
    taken: vector[Span]
    halls: vector[Span]
    stride: cython.int
    long_move: cython.int

    def __init__(self, terms: list[tuple[int, int]]) -> None:
        self.priority = MODERATE
        self.stride, self.long_move = thresholds.HALL_STRIDE, thresholds.HALL_LONG_MOVE
        self.sides.resize(2)
        self.highs.resize(len(terms))
        self.taken.reserve(len(terms))
        for view, offset in terms:
            self.sides[0].push_back(Term(offset, view))
            self.sides[1].push_back(Term(-offset, view ^ 1))

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for term in self.sides[0]:
            self.watch_bounds(store, term.view)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def filter(self, store: Store) -> cython.bint:
        store.work += 8 * self.highs.size()
        return self.raise_lowers(store, self.sides[0].data()) and self.raise_lowers(store, self.sides[1].data())

    @cython.cfunc
    @cython.exceptval(-1)
    def raise_lowers(self, store: Store, terms: cython.pointer[Term]) -> cython.bint:
        count: cython.int = self.highs.size()
        for index in range(count):
            term, place = terms[index], index
            high: i64 = upper(store, term.view) + term.offset
            while place > 0 and self.highs[place - 1] > high:
                terms[place], self.highs[place] = terms[place - 1], self.highs[place - 1]
                place -= 1
            terms[place], self.highs[place] = term, high
            if index - place > self.long_move:
                self.sort_afresh(store, terms)
                break
        self.taken.clear()
        self.halls.clear()
        for index in range(count):
            term = terms[index]
            low: i64 = lower(store, term.view) + term.offset
            at = last_starting_by(cython.address(self.halls), low, self.stride)
            if at >= 0 and low <= self.halls[at].high:
                hall = self.halls[at]
                self.note_hall(store, terms, index, hall)
                store.note(term.view, hall.low - term.offset)
                low = hall.high + 1
                if not store.raise_lower(term.view, low - term.offset, store.noted()):
                    return False
            if low > self.highs[index]:
                return True  # a variable that stands twice has moved, and will wake this again
            run = self.take(low)
            if self.taken.size() > self.long_move:
                spend(store, self.taken.size() >> 4)
            if run.high == self.highs[index]:
                while not self.halls.empty() and self.halls.back().low >= run.low:
                    self.halls.pop_back()
                self.halls.push_back(run)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def sort_afresh(self, store: Store, terms: cython.pointer[Term]) -> cython.bint:
        ranked: vector[pair[i64, cython.int]] = vector[pair[i64, cython.int]]()
        unsorted: vector[Term] = vector[Term]()
        for index in range(self.highs.size()):
            ranked.push_back(pair[i64, cython.int](upper(store, terms[index].view) + terms[index].offset, index))
            unsorted.push_back(terms[index])
        sort(ranked.begin(), ranked.end())
        for index in range(self.highs.size()):
            terms[index], self.highs[index] = unsorted[ranked[index].second], ranked[index].first
        return spend(store, 10 * self.highs.size())

    @cython.cfunc
    @cython.exceptval(check=False)
    def take(self, low: i64) -> Span:
        """Takes the least free value from `low` up, and returns the run that then holds it."""
        at = last_starting_by(cython.address(self.taken), low, self.stride)
        if at >= 0 and low <= self.taken[at].high + 1:
            self.taken[at].high += 1
        else:
            at += 1
            self.taken.insert(self.taken.begin() + at, Span(low, low))
        if at + 1 < cython.cast(cython.int, self.taken.size()) and self.taken[at + 1].low == self.taken[at].high + 1:
            self.taken[at].high = self.taken[at + 1].high
            self.taken.erase(self.taken.begin() + at + 1)
        return self.taken[at]

    @cython.cfunc
    @cython.exceptval(-1)
    def note_hall(self, store: Store, terms: cython.pointer[Term], count: cython.int, hall: Span) -> cython.bint:
        spend(store, count >> 2)
        for index in range(count if store.explaining else 0):
            term = terms[index]
            if self.highs[index] <= hall.high and lower(store, term.view) + term.offset >= hall.low:
                store.note(term.view, hall.low - term.offset)
                store.note(term.view ^ 1, term.offset - hall.high)
        return True


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def last_starting_by(runs: cython.pointer[vector[Span]], value: i64, stride: cython.int) -> cython.int:
    at: cython.int = runs.size() - 1
    while at >= stride and runs[0][at - stride].low > value:
        at -= stride
    while at >= 0 and runs[0][at].low > value:
        at -= 1
    return at
