"""All different, by value: a fixed term's value is taken from the others, unless it is an exception."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, contains, is_fixed, lower, value_literal
from cython.cimports.fzsolver.engine.types import BY_LITERAL, CHEAP, IMMEDIATE, Term, View, reason_of
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.vector import vector


@cython.cclass
class Distinct(Propagator):
    terms: vector[Term]
    exceptions: vector[i64]

    def __init__(self, terms: list[tuple[int, int]], exceptions: list[tuple[int, int]]) -> None:
        for view, offset in terms:
            self.terms.push_back(Term(offset, view))
        for low, high in exceptions:
            self.exceptions.push_back(low)
            self.exceptions.push_back(high)

    @cython.cfunc
    @cython.final
    @cython.exceptval(check=False)
    def is_exception(self, value: i64) -> cython.bint:
        for index in range(self.exceptions.size() // 2):
            if self.exceptions[2 * index] <= value <= self.exceptions[2 * index + 1]:
                return True
        return False


@cython.final
@cython.cclass
class DistinctValues(Distinct):
    """Every view has value literals."""

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.priority = IMMEDIATE
        for index in range(self.terms.size()):
            self.watch_fixed(store, self.terms[index].view, index)
            if is_fixed(store, self.terms[index].view):
                self.changes.push_back(index)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        count: cython.int = self.terms.size()
        for fixed in self.changes:
            view = self.terms[fixed].view
            value: i64 = lower(store, view) + self.terms[fixed].offset
            if self.is_exception(value):
                continue
            reason = reason_of(BY_LITERAL, value_literal(store, view, lower(store, view)))
            store.work += count >> 1
            for index in range(count):
                term = self.terms[index]
                if index != fixed and contains(store, term.view, value - term.offset):
                    if not store.remove(term.view, value - term.offset, reason):
                        return False
        return True


@cython.final
@cython.cclass
class DistinctAtBounds(Distinct):
    """For domains too large for value literals: a bound steps off any value that is taken."""

    owners: unordered_map[i64, cython.int]

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.priority = CHEAP
        for term in self.terms:
            self.watch_bounds(store, term.view)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        count: cython.int = self.terms.size()
        store.work += 4 * count
        self.owners.clear()
        for index in range(count):
            value: i64 = lower(store, self.terms[index].view) + self.terms[index].offset
            if is_fixed(store, self.terms[index].view) and not self.is_exception(value):
                self.owners[value] = index
        for index in range(0 if self.owners.empty() else count):
            for side in range(2):
                view: View = self.terms[index].view ^ side
                while True:
                    bound = lower(store, view)
                    value = self.terms[index].offset + (-bound if side else bound)
                    if self.owners.count(value) == 0 or self.owners[value] == index:
                        break
                    store.note_bounds(self.terms[self.owners[value]].view)
                    store.note(view, bound)
                    if not store.raise_lower(view, bound + 1, store.noted()):
                        return False
        return True
