"""All different, to domain consistency (Régin, 1994), explained by Hall sets (Downing, Feydy and Stuckey, 2012).

Each term is matched to a value. A term leads to another if it could take that one's value. The terms that one term
leads to, if none has a free value, use up their values between them.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import Store, contains, lower, upper
from cython.cimports.fzsolver.engine.types import COSTLY, Reason, Term
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, i64
from cython.cimports.fzsolver.propagators.sparing import Sparing
from cython.cimports.libcpp.vector import vector

NOBODY = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class Matching(Sparing):
    """Every view has value literals. The offsets put all values in `range(span)`."""

    terms: vector[Term]
    value_of: vector[cython.int]
    owner_of: vector[cython.int]
    visited: vector[i64]
    stamp: i64
    group: vector[cython.int]
    # Tarjan's algorithm
    number: vector[cython.int]
    component: vector[cython.int]
    has_way_out: vector[cython.char]
    stack: vector[cython.int]
    counter: cython.int

    def __init__(self, terms: list[tuple[int, int]], span: cython.int) -> None:
        self.priority = COSTLY
        for view, offset in terms:
            self.terms.push_back(Term(offset, view))
        self.value_of.resize(len(terms), NOBODY)
        self.owner_of.resize(span, NOBODY)
        self.visited.resize(len(terms), 0)

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for term in self.terms:
            self.watch_domain(store, term.view)
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def allows(self, store: Store, index: cython.int, value: i64) -> cython.bint:
        return contains(store, self.terms[index].view, value - self.terms[index].offset)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def after(self, store: Store, index: cython.int, value: cython.int) -> cython.int:
        """The term's next value; its first after NOBODY, and NOBODY after its last."""
        view, offset = self.terms[index].view, self.terms[index].offset
        store.work += 1
        if value == NOBODY:
            return lower(store, view) + offset
        return NOBODY if value - offset >= upper(store, view) else store.next_value(view, value - offset) + offset

    @cython.cfunc
    @cython.exceptval(-1)
    def filter(self, store: Store) -> cython.bint:
        count: cython.int = self.terms.size()
        for index in range(count):
            if self.value_of[index] != NOBODY and not self.allows(store, index, self.value_of[index]):
                self.owner_of[self.value_of[index]] = NOBODY
                self.value_of[index] = NOBODY
        for index in range(count):
            if self.value_of[index] == NOBODY:
                self.begin_visit()
                if not self.augment(store, index):
                    return store.fail(self.hall_reason(store))
        self.number.assign(count, NOBODY)
        self.component.assign(count, NOBODY)
        self.has_way_out.assign(count, False)
        self.counter = 0
        for index in range(count):
            if self.number[index] == NOBODY:
                self.connect(store, index)
        return self.prune(store)

    @cython.cfunc
    @cython.exceptval(-1)
    def begin_visit(self) -> cython.bint:
        self.stamp += 1
        self.group.clear()
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def augment(self, store: Store, index: cython.int) -> cython.bint:
        self.visited[index] = self.stamp
        self.group.push_back(index)
        for displaces in range(2):
            value = self.after(store, index, NOBODY)
            while value != NOBODY:
                owner = self.owner_of[value]
                if owner == NOBODY or (displaces and self.visited[owner] != self.stamp and self.augment(store, owner)):
                    self.owner_of[value], self.value_of[index] = index, value
                    return True
                value = self.after(store, index, value)
        return False

    @cython.cfunc
    @cython.exceptval(-1, check=True)
    def connect(self, store: Store, index: cython.int) -> cython.int:
        earliest: cython.int = self.counter
        self.number[index] = earliest
        self.counter += 1
        self.stack.push_back(index)
        value = self.after(store, index, NOBODY)
        while value != NOBODY:
            owner = self.owner_of[value]
            if owner != NOBODY and self.component[owner] == NOBODY:
                earliest = min(
                    earliest, self.connect(store, owner) if self.number[owner] == NOBODY else self.number[owner]
                )
            if owner == NOBODY or self.has_way_out[owner]:
                self.has_way_out[index] = True
            value = self.after(store, index, value)
        while earliest == self.number[index] and self.component[index] == NOBODY:
            self.component[self.stack.back()] = index
            self.has_way_out[self.stack.back()] = self.has_way_out[index]
            self.stack.pop_back()
        return earliest

    @cython.cfunc
    @cython.exceptval(-1)
    def prune(self, store: Store) -> cython.bint:
        count: cython.int = self.terms.size()
        explained: cython.int = NOBODY
        reason: Reason = 0
        for owner in range(count):
            for index in range(0 if self.has_way_out[owner] else count):
                value = self.value_of[owner]
                if self.component[index] == self.component[owner] or not self.allows(store, index, value):
                    continue
                if explained != self.component[owner]:
                    explained = self.component[owner]
                    self.gather(store, owner)
                    reason = self.hall_reason(store)
                if self.visited[index] != self.stamp:
                    if not store.remove(self.terms[index].view, value - self.terms[index].offset, reason):
                        return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def gather(self, store: Store, start: cython.int) -> cython.bint:
        """Collects the terms that `start` leads to."""
        self.begin_visit()
        self.visited[start] = self.stamp
        self.group.push_back(start)
        at: cython.size_t = 0
        while at < self.group.size():
            value = self.after(store, self.group[at], NOBODY)
            while value != NOBODY:
                if self.visited[self.owner_of[value]] != self.stamp:
                    self.visited[self.owner_of[value]] = self.stamp
                    self.group.push_back(self.owner_of[value])
                value = self.after(store, self.group[at], value)
            at += 1
        return True

    @cython.cfunc
    def hall_reason(self, store: Store) -> Reason:
        """The group's terms have no values but those that the group holds."""
        low: i64 = LARGEST_I64
        high: i64 = 0
        for index in self.group:
            if self.value_of[index] != NOBODY:
                low, high = min(low, self.value_of[index]), max(high, self.value_of[index])
        for at in range(self.group.size() if store.explaining else 0):
            view, offset = self.terms[self.group[at]].view, self.terms[self.group[at]].offset
            if low == high:
                store.note_fixed(view)
                continue
            store.note(view, low - offset)
            store.note(view ^ 1, offset - high)
            store.work += high - low
            for value in range(low, high):
                if self.owner_of[value] == NOBODY or self.visited[self.owner_of[value]] != self.stamp:
                    store.note_absent(view, value - offset)
        return store.noted()
