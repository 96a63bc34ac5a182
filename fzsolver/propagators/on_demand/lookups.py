"""`result = entries[index]` for any number of lookups in one array, on bounds and without literals.

A lookup hears of its index and its result, and of an entry only once its index is fixed on that.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, cell, is_fixed, lower, lower_at, set_cell, spend, upper
from cython.cimports.fzsolver.engine.types import CHEAP, Position, Term, View
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, i64
from cython.cimports.libcpp.vector import vector

NOBODY = cython.declare(cython.int, -1)
# In a reason's data, after the lookup and before the side
MOVES_RESULT = cython.declare(cython.int, 2)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def facing(term: Term, side: cython.int) -> Term:
    return Term(-term.offset if side else term.offset, term.view ^ side)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def least(store: Store, term: Term, position: Position) -> i64:
    return lower_at(store, term.view, position) + term.offset


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def most(store: Store, term: Term, position: Position) -> i64:
    return term.offset - lower_at(store, term.view ^ 1, position)


@cython.final
@cython.cclass
class Lookups(Propagator):
    """Each index counts from zero, and lies within the entries."""

    entries: vector[Term]
    indices: vector[Term]
    results: vector[Term]
    # For each side of each result, the entry that last reached its bound
    supports: vector[cython.int]
    # A cell for each lookup says whether it follows an entry. One for each entry starts the list of its followers.
    first_cell: cython.int
    next_follower: vector[cython.int]

    def __init__(self, entries: list[tuple[int, int]], lookups: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
        for view, offset in entries:
            self.entries.push_back(Term(offset, view))
        for (index_view, index_offset), (view, offset) in lookups:
            self.indices.push_back(Term(index_offset, index_view))
            self.results.push_back(Term(offset, view))
        self.supports.resize(2 * len(lookups), 0)
        self.next_follower.resize(len(lookups), NOBODY)
        self.priority = CHEAP

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.first_cell = store.cells.size()
        for lookup in range(self.indices.size()):
            store.new_cell(False)
            self.watch_domain(store, self.indices[lookup].view, lookup)
            self.watch_domain(store, self.results[lookup].view, lookup)
            self.changes.push_back(lookup)
        for at in range(self.entries.size()):
            store.new_cell(NOBODY)
            if not is_fixed(store, self.entries[at].view):
                self.watch_bounds(store, self.entries[at].view, self.indices.size() + at)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        for tag in self.changes:
            spend(store, 4)
            if tag < cython.cast(cython.int, self.indices.size()):
                if not self.revise(store, tag):
                    return False
                continue
            follower: cython.int = cell(store, self.first_cell + tag)
            while follower != NOBODY:
                if not self.equate(store, follower):
                    return False
                follower = self.next_follower[follower]
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def revise(self, store: Store, lookup: cython.int) -> cython.bint:
        if cell(store, self.first_cell + lookup):
            return self.equate(store, lookup)
        if not (self.move_index(store, lookup, 0) and self.move_index(store, lookup, 1)):
            return False
        index = self.indices[lookup]
        if not is_fixed(store, index.view):
            return self.move_result(store, lookup, 0) and self.move_result(store, lookup, 1)
        head: cython.int = self.first_cell + self.indices.size() + lower(store, index.view) + index.offset
        self.next_follower[lookup] = cell(store, head)
        set_cell(store, head, lookup)
        set_cell(store, self.first_cell + lookup, True)
        return self.equate(store, lookup)

    @cython.cfunc
    @cython.exceptval(-1)
    def equate(self, store: Store, lookup: cython.int) -> cython.bint:
        index, result = self.indices[lookup], self.results[lookup]
        entry = self.entries[lower(store, index.view) + index.offset]
        spend(store, 4)
        for way in range(4):
            source, target = (
                facing(entry if way < 2 else result, way & 1),
                facing(result if way < 2 else entry, way & 1),
            )
            bound: i64 = lower(store, source.view) + source.offset - target.offset
            if bound > lower(store, target.view):
                store.note_fixed(index.view)
                store.note(source.view, lower(store, source.view))
                if not store.raise_lower(target.view, bound, store.noted()):
                    return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def entry_at(self, lookup: cython.int, side: cython.int, bound: i64) -> Term:
        return self.entries[self.indices[lookup].offset + (-bound if side else bound)]

    @cython.cfunc
    @cython.exceptval(-1)
    def move_index(self, store: Store, lookup: cython.int, side: cython.int) -> cython.bint:
        view: View = self.indices[lookup].view ^ side
        now: Position = store.trail.size()
        result, bound = self.results[lookup], lower(store, view)
        low, high = least(store, result, now), most(store, result, now)
        while bound <= upper(store, view):
            entry = self.entry_at(lookup, side, bound)
            if least(store, entry, now) <= high and most(store, entry, now) >= low:
                if entry.view != result.view or entry.offset == result.offset:
                    break
            bound += 1
        spend(store, bound - lower(store, view))
        return store.raise_lower(view, bound, lazily(self, 4 * lookup + side))

    @cython.cfunc
    @cython.exceptval(-1)
    def move_result(self, store: Store, lookup: cython.int, side: cython.int) -> cython.bint:
        """To the least bound of the entries that can reach the result."""
        result, index = facing(self.results[lookup], side), self.indices[lookup]
        floor: i64 = lower(store, result.view) + result.offset
        first: cython.int = lower(store, index.view) + index.offset
        count: cython.int = upper(store, index.view) + index.offset - first + 1
        at: cython.int = self.supports[2 * lookup + side]
        best: i64 = LARGEST_I64
        seen: cython.int = 0
        while seen < count and best > floor:
            if not first <= at < first + count:
                at = first
            entry = facing(self.entries[at], side)
            if lower(store, entry.view) + entry.offset < best and upper(store, entry.view) + entry.offset >= floor:
                best = lower(store, entry.view) + entry.offset
                self.supports[2 * lookup + side] = at
            at, seen = at + 1, seen + 1
        spend(store, seen >> 1)
        if best == LARGEST_I64:
            return True  # it has just been moved, which wakes this again to move the index
        return store.raise_lower(result.view, best - result.offset, lazily(self, 4 * lookup + MOVES_RESULT + side))

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        lookup, side = data >> 2, data & 1
        if data & MOVES_RESULT:
            return self.explain_result(store, self.indices[lookup], self.results[lookup], side, needed, position)
        view: View = self.indices[lookup].view ^ side
        start = lower_at(store, view, position)
        for bound in range(start, needed):
            entry, result = self.entry_at(lookup, side, bound), self.results[lookup]
            if entry.view == result.view:
                continue
            if least(store, entry, position) > most(store, result, position):
                entry, result = facing(entry, 1), facing(result, 1)
            floor = least(store, result, position)
            store.note(result.view, floor - result.offset)
            store.note(entry.view ^ 1, entry.offset + 1 - floor)
        return store.note(view, start)

    @cython.cfunc
    @cython.exceptval(-1)
    def explain_result(
        self, store: Store, index: Term, result: Term, side: cython.int, needed: i64, position: Position
    ) -> cython.bint:
        result = facing(result, side)
        first, last, floor = least(store, index, position), most(store, index, position), least(store, result, position)
        store.note(index.view, first - index.offset)
        store.note(index.view ^ 1, index.offset - last)
        is_any_below: cython.bint = False
        for at in range(first, last + 1):
            entry = facing(self.entries[at], side)
            is_below: cython.bint = least(store, entry, position) < needed + result.offset
            is_any_below |= is_below
            if store.sides[entry.view ^ is_below].latest < 0:
                continue
            if is_below:
                store.note(entry.view ^ 1, entry.offset + 1 - floor)
            else:
                store.note(entry.view, needed + result.offset - entry.offset)
        spend(store, last - first)
        return not is_any_below or store.note(result.view, floor - result.offset)
