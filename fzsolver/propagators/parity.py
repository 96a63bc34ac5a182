"""Parity constraints together, by Gauss-Jordan elimination (Han and Jiang, 2012).

Each row has a column of its own, which is kept open while any of the row's is. Any such form will do, so a backtrack
changes nothing.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import Store, is_open, is_true, spend
from cython.cimports.fzsolver.engine.types import FALSE, MODERATE, Lit
from cython.cimports.fzsolver.intervals.machine import bit, count_bits, lowest_bit, u64
from cython.cimports.fzsolver.propagators.sparing import Sparing
from cython.cimports.libcpp.vector import vector


@cython.final
@cython.cclass
class Parities(Sparing):
    # By column. The first is TRUE, and carries the constant.
    literals: vector[Lit]
    rows: vector[vector[u64]]
    # By row: its own column, or -1
    pivots: vector[cython.int]
    open_bits: vector[u64]
    true_bits: vector[u64]

    def __init__(self, rows: list[list[int]]) -> None:
        """In each row, an even number of literals is true."""
        self.priority, columns = MODERATE, {0: 0}
        for row in rows:
            for literal in row:
                columns.setdefault(literal & ~1, len(columns))
        self.literals = list(columns)
        self.open_bits.resize((len(columns) + 63) // 64, 0)
        self.rows.resize(len(rows), self.open_bits)
        self.pivots.resize(len(rows), -1)
        for index in range(len(rows)):
            for literal in rows[index]:
                column: cython.int = columns[literal & ~1]
                self.rows[index][column >> 6] ^= bit(column)
                self.rows[index][0] ^= cython.cast(u64, literal & 1)

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for literal in self.literals:
            self.watch_literal(store, literal)
            self.watch_literal(store, literal ^ 1)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def filter(self, store: Store) -> cython.bint:
        words: cython.int = self.open_bits.size()
        self.open_bits.assign(words, 0)
        self.true_bits.assign(words, 0)
        for column in range(cython.cast(cython.int, self.literals.size())):
            self.open_bits[column >> 6] |= bit(column) * is_open(store, self.literals[column])
            self.true_bits[column >> 6] |= bit(column) * is_true(store, self.literals[column])
        spend(store, (self.literals.size() + self.rows.size() * words) >> 1)
        for index in range(cython.cast(cython.int, self.rows.size())):
            pivot = self.pivots[index]
            if pivot < 0 or not self.open_bits[pivot >> 6] & bit(pivot):
                self.repivot(store, index)
        for index in range(cython.cast(cython.int, self.rows.size())):
            open_count: cython.int = 0
            true_count: cython.int = 0
            for word in range(words):
                open_count += count_bits(self.rows[index][word] & self.open_bits[word])
                true_count += count_bits(self.rows[index][word] & self.true_bits[word])
            if open_count == 1 or (open_count == 0 and true_count & 1):
                implied: Lit = self.literals[self.pivots[index]] ^ (1 - (true_count & 1)) if open_count else FALSE
                if not (self.note_row(store, index) and store.assign(implied, store.noted())):
                    return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def repivot(self, store: Store, index: cython.int) -> cython.bint:
        words: cython.int = self.open_bits.size()
        for word in range(words):
            if self.rows[index][word] & self.open_bits[word]:
                pivot: cython.int = 64 * word + lowest_bit(self.rows[index][word] & self.open_bits[word])
                self.pivots[index] = pivot
                for other in range(cython.cast(cython.int, self.rows.size())):
                    if other != index and self.rows[other][word] & bit(pivot):
                        store.work += words >> 2
                        for at in range(words):
                            self.rows[other][at] ^= self.rows[index][at]
                return spend(store, self.rows.size() >> 1)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def note_row(self, store: Store, index: cython.int) -> cython.bint:
        for word in range(cython.cast(cython.int, self.open_bits.size())):
            left: u64 = self.rows[index][word] & ~self.open_bits[word]
            store.work += count_bits(left)
            while left:
                column: cython.int = 64 * word + lowest_bit(left)
                left &= left - 1
                store.note_literal(self.literals[column] ^ (self.true_bits[word] & bit(column) == 0))
        return True
