"""All different: a term's bounds step over the values that fixed terms have taken, unless those are exceptions."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, cell, is_fixed, lower, lower_at, set_cell, spend
from cython.cimports.fzsolver.engine.types import IMMEDIATE, Position, Term, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.vector import vector

from fzsolver.flatzinc.model import Ranges

NOBODY = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class DistinctOnDemand(Propagator):
    terms: vector[Term]
    exceptions: Ranges | None
    # Backtracking leaves these two as they are: an owner counts only while it has its jumps.
    owners: unordered_map[i64, cython.int]
    last_taken: vector[i64]
    # Two cells for each term: how many values are known to be taken from its own on, upward and downward
    jumps: cython.int
    passed: vector[cython.int]

    def __init__(self, terms: list[tuple[int, int]], exceptions: Ranges) -> None:
        for view, offset in terms:
            self.terms.push_back(Term(offset, view))
        self.last_taken.resize(len(terms), 0)
        self.exceptions = exceptions or None
        self.priority = IMMEDIATE

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.jumps = store.cells.size()
        for index in range(self.terms.size()):
            store.new_cell(0)
            store.new_cell(0)
            self.watch_domain(store, self.terms[index].view, index)
            self.changes.push_back(index)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        for index in self.changes:
            if cell(store, self.jumps + 2 * index) > 0:
                continue
            if not (self.step(store, index, 0) and self.step(store, index, 1)):
                return False
            if is_fixed(store, self.terms[index].view):
                self.take(store, index)
        return True

    @cython.cfunc
    @cython.exceptval(-2)
    def owner_of(self, store: Store, value: i64) -> cython.int:
        if self.owners.count(value) == 0 or cell(store, self.jumps + 2 * self.owners[value]) == 0:
            return NOBODY
        return self.owners[value]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def value_at(self, index: cython.int, side: cython.int, bound: i64) -> i64:
        return self.terms[index].offset + (-bound if side else bound)

    @cython.cfunc
    @cython.exceptval(-1)
    def take(self, store: Store, index: cython.int) -> cython.bint:
        value = self.value_at(index, 0, lower(store, self.terms[index].view))
        # A hole may have moved it onto a taken value. That wakes this again, and the step then fails.
        if self.owner_of(store, value) != NOBODY or (self.exceptions is not None and value in self.exceptions):
            return True
        if self.owners.count(self.last_taken[index]) > 0 and self.owners[self.last_taken[index]] == index:
            self.owners.erase(self.last_taken[index])
        self.owners[value] = index
        self.last_taken[index] = value
        return set_cell(store, self.jumps + 2 * index, 1) and set_cell(store, self.jumps + 2 * index + 1, 1)

    @cython.cfunc
    @cython.exceptval(-1)
    def step(self, store: Store, index: cython.int, side: cython.int) -> cython.bint:
        view: View = self.terms[index].view ^ side
        bound = lower(store, view)
        self.passed.clear()
        owner = self.owner_of(store, self.value_at(index, side, bound))
        while owner != NOBODY:
            self.passed.push_back(owner)
            bound += cell(store, self.jumps + 2 * owner + side)
            owner = self.owner_of(store, self.value_at(index, side, bound))
        for owner in self.passed:
            set_cell(
                store, self.jumps + 2 * owner + side, abs(self.value_at(index, side, bound) - self.last_taken[owner])
            )
        spend(store, 2 + 4 * self.passed.size())
        return store.raise_lower(view, bound, lazily(self, 2 * index + side))

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        view: View = self.terms[data >> 1].view ^ (data & 1)
        start = lower_at(store, view, position)
        for bound in range(start, needed):
            store.note_fixed(self.terms[self.owners[self.value_at(data >> 1, data & 1, bound)]].view)
        return store.note(view, start)
