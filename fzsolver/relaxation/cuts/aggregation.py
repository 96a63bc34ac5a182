"""Rounding of single rows, and of paths of rows that cancel continuous columns (Marchand and Wolsey, 2001).

A column with a switch, as in `x <= u * y`, is also tried as that bound less a slack. The rounding is then a flow cover
(Louveaux and Wolsey, 2003). A general integer counts as continuous here.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.engine.store import spend
from cython.cimports.fzsolver.engine.types import TRUE
from cython.cimports.fzsolver.relaxation.cuts.rounding import Rounder
from cython.cimports.fzsolver.relaxation.pool import CUT, Entry, Pool, distance_to_whole, is_binary
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

LONGEST_PATH = cython.declare(cython.int, 8)
WORK_PER_ROUND = 1_000_000
LONGEST_ROW = cython.declare(cython.int, 1000)
TIGHT = cython.declare(cython.double, 1e-6)


@cython.final
@cython.cclass
class Aggregation:
    pool: Pool
    random: Random
    path: Rounder
    switched: Rounder
    # By column, as `(its weight, the row)`: the tight rows that could cancel it, and its nearest switch
    links: vector[vector[Entry]]
    switches: vector[Entry]
    is_used: vector[cython.char]
    used: vector[cython.int]

    def __init__(self, pool: Pool, random: Random) -> None:
        self.pool, self.random = pool, random
        self.path, self.switched = Rounder(pool), Rounder(pool)
        self.links.resize(pool.columns.size())
        self.switches.resize(pool.columns.size(), Entry(0, -1))
        self.is_used.resize(pool.rows.size(), False)

    def separate(self) -> None:
        starts = self.survey()
        end: cython.longlong = self.pool.store.work + WORK_PER_ROUND + 10 * self.pool.entries.size()
        for at in range(len(starts)):
            if self.pool.store.work > end:
                break
            other: cython.int = at + self.random.below(len(starts) - at)
            index: cython.int = starts[other]
            starts[other] = starts[at]
            row = self.pool.rows[index]
            for sign in range(-1, 2, 2):
                if (row.high - row.activity if sign > 0 else row.activity - row.low) <= 0.1 * row.norm:
                    self.follow(index, sign)

    @cython.cfunc
    def survey(self) -> list[int]:
        """Returns the rows to start from."""
        pool, starts = self.pool, []
        for index in range(1, cython.cast(cython.int, pool.rows.size())):
            row = pool.rows[index]
            if row.guard != TRUE or row.kind == CUT or row.end - row.start > LONGEST_ROW or self.note_switch(index):
                continue
            is_tight: cython.bint = pool.violation(index) > -TIGHT * row.norm
            is_open: cython.bint = False
            for at in range(row.start, row.end):
                column = cython.address(pool.columns[pool.entries[at].column])
                if is_binary(column):
                    is_open = is_open or distance_to_whole(column.value) > TIGHT
                elif column.root_low + TIGHT < column.value:
                    is_open = True
                    if is_tight:
                        self.links[pool.entries[at].column].push_back(Entry(pool.entries[at].weight, index))
            if is_open and row.end - row.start > 1:
                starts.append(index)
        spend(pool.store, 2 * pool.entries.size())
        return starts

    @cython.cfunc
    @cython.exceptval(-1)
    def note_switch(self, index: cython.int) -> cython.bint:
        """Returns whether the row bounds one column by one binary."""
        pool, row = self.pool, self.pool.rows[index]
        if row.end - row.start != 2:
            return False
        first, second = pool.entries[row.start], pool.entries[row.start + 1]
        if is_binary(cython.address(pool.columns[first.column])):
            first, second = second, first
        if is_binary(cython.address(pool.columns[first.column])) or not is_binary(
            cython.address(pool.columns[second.column])
        ):
            return False
        is_upper: cython.bint = (row.high < INFINITY) == (first.weight > 0)
        distance: cython.double = -pool.violation(index) / fabs(first.weight) + TIGHT * (not is_upper)
        if distance < self.distance_to_switch(first.column):
            self.switches[first.column] = Entry(first.weight, index)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def distance_to_switch(self, index: cython.int) -> cython.double:
        switch = self.switches[index]
        return INFINITY if switch.column < 0 else -self.pool.violation(switch.column) / fabs(switch.weight)

    @cython.cfunc
    @cython.exceptval(check=False)
    def distance_to_bound(self, index: cython.int) -> cython.double:
        column = cython.address(self.pool.columns[index])
        return min(column.value - column.root_low, column.root_high - column.value)

    @cython.cfunc
    def follow(self, start: cython.int, sign: cython.int) -> None:
        self.path.clear()
        self.take(start, sign)
        for _ in range(LONGEST_PATH):
            spend(self.pool.store, 4 * self.path.base.support.size())
            if self.try_cuts() or not self.extend():
                break
        for index in self.used:
            self.is_used[index] = False
        self.used.clear()

    @cython.cfunc
    def take(self, index: cython.int, multiplier: cython.double) -> None:
        self.path.add_row(index, multiplier)
        self.is_used[index] = True
        self.used.push_back(index)

    @cython.cfunc
    @cython.exceptval(-1)
    def try_cuts(self) -> cython.bint:
        """A column that is as near to its bound as to its switch goes by the switch only if its weight is negative."""
        base, has_switches = self.path.base, False
        self.switched.copy_from(self.path)
        for index in base.support:
            weight, lead = base.weights[index], self.distance_to_bound(index) - self.distance_to_switch(index)
            if fabs(weight) > 1e-9 and (lead > TIGHT or (lead > -TIGHT and weight < 0)):
                self.switched.add_row(self.switches[index].column, -weight / self.switches[index].weight)
                has_switches = True
        return self.switched.round("flow cover" if has_switches else "rounding", 0)

    @cython.cfunc
    @cython.exceptval(-1)
    def extend(self) -> cython.bint:
        """Cancels the column that costs the cut most. Returns whether there was one."""
        base = self.path.base
        highest: cython.double = 0
        chosen: Entry = Entry(0, -1)
        for index in base.support:
            weight, distance = base.weights[index], self.distance_to_bound(index)
            # The rounding drops a positive term, so its switch is of little help.
            distance = min(distance, self.distance_to_switch(index) + 0.5 * distance * (weight > 0))
            cost: cython.double = fabs(weight) * distance * (0.5 + self.random.fraction())
            if cost > max(highest, TIGHT) and not self.links[index].empty():
                first: cython.size_t = self.random.bits() % self.links[index].size()
                for step in range(self.links[index].size()):
                    link = self.links[index][(first + step) % self.links[index].size()]
                    if not self.is_used[link.column] and 1e-4 < fabs(weight / link.weight) < 1e4:
                        highest, chosen = cost, Entry(-weight / link.weight, link.column)
                        break
        if chosen.column >= 0:
            self.take(chosen.column, chosen.weight)
        return chosen.column >= 0
