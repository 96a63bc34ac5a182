"""Table, to domain consistency, with the rows that are left as a bit set (Demeulenaere et al., "Compact-table", 2016).

A choice is a value in a column. The rows of each choice are kept once for all the constraints on one table, and only
as their words that are not zero, so they take no more room than the table does.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, cell, is_false, set_cell, spend, was_true
from cython.cimports.fzsolver.engine.types import MODERATE, Lit, Position
from cython.cimports.fzsolver.intervals.machine import bit, i64, u64
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any


@cython.final
@cython.cclass
class Supports:
    # The values of each column, in the order in which the choices are numbered
    values = cython.declare(list, visibility="readonly")
    word_count: cython.int
    # By choice
    columns: vector[cython.int]
    places: vector[vector[cython.int]]
    words: vector[vector[u64]]
    # For explanations, and otherwise all zero
    unexplained: vector[u64]
    chosen: vector[u64]

    def __init__(self, store: Store, cells: tuple[Any, ...], width: cython.int) -> None:
        row_count: cython.int = len(cells) // width
        self.word_count = (row_count + 63) // 64
        self.unexplained.resize(self.word_count, 0)
        self.chosen.resize(self.word_count, 0)
        self.values = []
        for column in range(width):
            spend(store, 10 * row_count)
            entries = cells[column::width]
            self.values.append(sorted(set(entries)))
            numbers = {value: number for number, value in enumerate(self.values[column], self.columns.size())}
            self.columns.resize(self.columns.size() + len(numbers), column)
            self.places.resize(self.columns.size())
            self.words.resize(self.columns.size())
            for row in range(row_count):
                choice: cython.int = numbers[entries[row]]
                if self.places[choice].empty() or self.places[choice].back() != row >> 6:
                    self.places[choice].push_back(row >> 6)
                    self.words[choice].push_back(0)
                self.words[choice][self.words[choice].size() - 1] |= bit(row)


@cython.final
@cython.cclass
class CompactTable(Propagator):
    """Each choice has a literal, and in each column exactly one of them is true."""

    supports: Supports
    literals: vector[Lit]
    # For each choice, which of its words last had a row left
    residues: vector[cython.int]
    first_cell: cython.int

    def __init__(self, supports: Supports, literals: list[int]) -> None:
        self.supports = supports
        self.literals = literals
        self.residues.resize(len(literals), 0)
        self.priority = MODERATE

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.first_cell = store.cells.size()
        for _ in range(self.supports.word_count):
            store.new_cell(-1)
        for choice in range(self.literals.size()):
            if is_false(store, self.literals[choice]):
                self.changes.push_back(choice)
            else:
                self.watch_literal(store, self.literals[choice] ^ 1, choice)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        for choice in self.changes:
            places, words = self.supports.places[choice].data(), self.supports.words[choice].data()
            for at in range(self.supports.places[choice].size()):
                left: u64 = cell(store, self.first_cell + places[at])
                if left & words[at]:
                    set_cell(store, self.first_cell + places[at], left & ~words[at])
            spend(store, 1 + (self.supports.places[choice].size() >> 1))
        spend(store, self.literals.size())
        for choice in range(cython.cast(cython.int, self.literals.size())):
            if not is_false(store, self.literals[choice]) and not self.has_row(store, choice):
                if not store.assign(self.literals[choice] ^ 1, lazily(self, choice)):
                    return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def has_row(self, store: Store, choice: cython.int) -> cython.bint:
        places, words = self.supports.places[choice].data(), self.supports.words[choice].data()
        count: cython.int = self.supports.places[choice].size()
        at = self.residues[choice]
        for tried in range(count):
            if cython.cast(u64, cell(store, self.first_cell + places[at])) & words[at]:
                self.residues[choice] = at
                store.work += tried >> 1
                return True
            at = at + 1 if at + 1 < count else 0
        store.work += count >> 1
        return False

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        """Notes choices of other columns, made or else ruled out, until they account for all the rows of this one."""
        supports = self.supports
        unexplained = supports.unexplained.data()
        words_left: cython.int = supports.places[data].size()
        for at in range(words_left):
            unexplained[supports.places[data][at]] = supports.words[data][at]
        for choice in range(self.literals.size()):
            if supports.columns[choice] != supports.columns[data] and was_true(store, self.literals[choice], position):
                words_left = self.keep_only(store, data, choice) if words_left else 0
        for choice in range(self.literals.size()):
            if words_left == 0:
                break
            if supports.columns[choice] == supports.columns[data] or not was_true(
                store, self.literals[choice] ^ 1, position
            ):
                continue
            places, words = supports.places[choice].data(), supports.words[choice].data()
            is_needed: cython.bint = False
            for at in range(cython.cast(cython.int, supports.places[choice].size())):
                if unexplained[places[at]] & words[at]:
                    unexplained[places[at]] &= ~words[at]
                    words_left -= unexplained[places[at]] == 0
                    is_needed = True
            store.work += supports.places[choice].size() >> 1
            if is_needed:
                store.note_literal(self.literals[choice] ^ 1)
        assert words_left == 0
        return spend(store, self.literals.size())

    @cython.cfunc
    @cython.exceptval(-1)
    def keep_only(self, store: Store, explained: cython.int, made: cython.int) -> cython.int:
        """Accounts for the rows that differ from a choice that was made. Returns how many words are left."""
        supports = self.supports
        for at in range(supports.places[made].size()):
            supports.chosen[supports.places[made][at]] = supports.words[made][at]
        words_left: cython.int = 0
        is_needed: cython.bint = False
        for place in supports.places[explained]:
            is_needed |= supports.unexplained[place] & ~supports.chosen[place] != 0
            supports.unexplained[place] &= supports.chosen[place]
            words_left += supports.unexplained[place] != 0
        for place in supports.places[made]:
            supports.chosen[place] = 0
        store.work += supports.places[made].size() + (supports.places[explained].size() >> 1)
        if is_needed:
            store.note_literal(self.literals[made])
        return words_left
