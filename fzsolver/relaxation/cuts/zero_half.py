"""Zero-half cuts: half a sum of integer rows whose weights are even and whose limit is odd, found by elimination modulo
two (Koster, Zymolka and Kutschka, 2009)."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import spend
from cython.cimports.fzsolver.engine.types import TRUE
from cython.cimports.fzsolver.intervals.machine import bit, lowest_bit, u64
from cython.cimports.fzsolver.relaxation.cuts.rounding import Rounder
from cython.cimports.fzsolver.relaxation.pool import Pool
from cython.cimports.libc.math import fmod
from cython.cimports.libcpp.vector import vector

MOST_ROWS, MOST_COLUMNS, MOST_CUTS = 800, 2000, 60
# A sum whose slacks and odd columns reach one gives no cut.
ROOM = cython.declare(cython.double, 0.9)
LONGEST_CUT, LONGEST_SHARE = 120, 0.1


@cython.final
@cython.cclass
class ZeroHalf:
    """A line has a bit for each odd column, then one for each row in its sum."""

    pool: Pool
    rows: vector[cython.int]
    # By bit: the column's distance from its bound, or the row's slack
    costs: vector[cython.double]
    first_row: cython.int
    lines: vector[vector[u64]]
    is_odd: vector[cython.char]
    slacks: vector[cython.double]

    def __init__(self, pool: Pool) -> None:
        self.pool = pool
        ranked = [(-self.distance(index), index) for index in pool.active if self.distance(index) > 1e-6]
        places: vector[cython.int] = vector[cython.int](pool.columns.size(), -1)
        for _, index in sorted(ranked)[:MOST_COLUMNS]:
            places[index] = self.costs.size()
            self.costs.push_back(self.distance(index))
        self.first_row = self.costs.size()
        ranked = [
            (max(0.0, -pool.violation(index)), index)
            for index in pool.loaded
            if pool.rows[index].is_integral and pool.rows[index].guard == TRUE
        ]
        for slack, index in sorted(ranked)[:MOST_ROWS]:
            if slack < ROOM:
                self.rows.push_back(index)
                self.costs.push_back(slack)
                self.slacks.push_back(slack)
        self.lines.resize(self.rows.size(), vector[u64](self.costs.size() // 64 + 1, 0))
        for line in range(cython.cast(cython.int, self.rows.size())):
            row = pool.rows[self.rows[line]]
            limit: cython.double = row.high if row.high - row.activity <= row.activity - row.low else row.low
            self.lines[line][(self.first_row + line) >> 6] |= bit(self.first_row + line)
            for at in range(row.start, row.end):
                entry = pool.entries[at]
                if fmod(entry.weight, 2) != 0:
                    column = cython.address(pool.columns[entry.column])
                    limit += (
                        column.root_high
                        if column.root_high - column.value < column.value - column.root_low
                        else column.root_low
                    )
                    if places[entry.column] >= 0:
                        self.lines[line][places[entry.column] >> 6] |= bit(places[entry.column])
            self.is_odd.push_back(fmod(limit, 2) != 0)
        spend(pool.store, 5 * pool.entries.size())

    @cython.cfunc
    @cython.exceptval(check=False)
    def distance(self, index: cython.int) -> cython.double:
        column = cython.address(self.pool.columns[index])
        return min(column.value - column.root_low, column.root_high - column.value)

    def separate(self) -> None:
        count: cython.int = self.lines.size()
        is_pivot: vector[cython.char] = vector[cython.char](count)
        for place in range(self.first_row):
            pivot: cython.int = -1
            for line in range(count):
                if (
                    not is_pivot[line]
                    and self.lines[line][place >> 6] & bit(place)
                    and (pivot < 0 or self.slacks[line] < self.slacks[pivot])
                ):
                    pivot = line
            spend(self.pool.store, count)
            for line in range(count if pivot >= 0 else 0):
                if line != pivot and self.lines[line][place >> 6] & bit(place):
                    for word in range(self.lines[line].size()):
                        self.lines[line][word] ^= self.lines[pivot][word]
                    self.is_odd[line] ^= self.is_odd[pivot]
                    self.slacks[line] += self.slacks[pivot]
                    self.pool.store.work += self.lines[line].size() >> 1
            if pivot >= 0:
                is_pivot[pivot] = True
        rounder = Rounder(self.pool)
        rounder.longest = LONGEST_CUT + int(LONGEST_SHARE * self.pool.active.size())
        ranked = [(self.cost(line), line) for line in range(count) if self.is_odd[line]]
        for cost, line in sorted(ranked)[:MOST_CUTS]:
            if cost < ROOM:
                rounder.clear()
                for at in range(count):
                    if self.lines[line][(self.first_row + at) >> 6] & bit(self.first_row + at):
                        row = self.pool.rows[self.rows[at]]
                        rounder.add_row(self.rows[at], 1 if row.high - row.activity <= row.activity - row.low else -1)
                rounder.round("zero-half", 2)

    @cython.cfunc
    @cython.exceptval(check=False)
    def cost(self, line: cython.int) -> cython.double:
        """With a little for each row, so that short sums come first."""
        total: cython.double = 0
        for word in range(self.lines[line].size()):
            rest: u64 = self.lines[line][word]
            while rest != 0:
                total += self.costs[64 * word + lowest_bit(rest)] + 1e-3
                rest &= rest - 1
        return total
