"""The relaxation's columns, and every row that it knows. The LP holds only some of the rows."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import is_false, is_true, lower, spend
from cython.cimports.fzsolver.engine.types import Lit
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import add_up, double_of, key_of, mul_up
from cython.cimports.fzsolver.relaxation.pool import CUT, GOAL, OBJECTIVE, UNLOADED, Column, Entry, Row
from cython.cimports.libc.math import INFINITY, ceil, fabs, floor, log2, pow, sqrt
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any

LARGEST_EXACT = cython.declare(cython.double, 2.0**53)
LARGEST_WIDE = 2**1000
# After scaling, no weight of the LP is larger.
LARGEST_WEIGHT = cython.declare(cython.double, 1e6)
# In times that a cut outside the LP was looked at and left there
OLDEST_CUT = cython.declare(cython.int, 15)


class Pool:
    columns: vector[Column]
    rows: vector[Row]
    entries: vector[Entry]
    active: vector[cython.int]
    loaded: vector[cython.int]

    def __init__(self, exact: Exact, subjects: list[int], rows: list[Any]) -> None:
        """At the root. A row is `({subject: weight}, low, high, fuzz, guard, kind)`. The goal and its row go first,
        and there its key is None.
        """
        self.exact, self.store = exact, exact.store
        self.column_of: dict[int | None, int] = {}
        self.cut_counts: dict[str, int] = {}
        for subject in subjects:
            index: cython.int = self.columns.size()
            self.column_of[None if index == GOAL else subject] = index
            is_integer: cython.bint = subject < 0 or not self.store.sides[subject].continuous
            self.columns.push_back(Column(0, 0, 0, 0, 0, subject, UNLOADED, is_integer))
            if index != GOAL:
                self.active.push_back(index)
        self.read_bounds()
        for terms, low, high, fuzz, guard, kind in rows:
            for subject, weight in terms.items():
                self.entries.push_back(Entry(weight, self.column_of[subject]))
            self.end_row(low, high, fuzz, guard, kind)
            spend(self.store, 20 * len(terms))

    def least(self, subject: cython.int) -> cython.double:
        if subject < 0:
            return is_true(self.store, ~subject)
        cell: i64 = lower(self.store, subject)
        if self.store.sides[subject].continuous:
            return double_of(cell - (cell & 1))
        bound: cython.double = cell
        if self.store.sides[subject].opaque:
            exact = self.exact.lower(subject)
            bound = -INFINITY if exact < -LARGEST_WIDE else float(min(exact, LARGEST_WIDE))
        return bound if fabs(bound) < LARGEST_EXACT or bound == -INFINITY else double_of(key_of(bound) - 1)

    def read_bounds(self) -> cython.bint:
        self.store.work += self.active.size()
        for at in range(self.active.size() + 1):
            column = cython.address(self.columns[self.active[at] if at < self.active.size() else GOAL])
            if column.subject < 0:
                column.low, column.high = (
                    is_true(self.store, ~column.subject),
                    not is_false(self.store, ~column.subject),
                )
            else:
                column.low, column.high = self.least(column.subject), -self.least(column.subject ^ 1)
            if self.store.level == 0:
                column.root_low, column.root_high = column.low, column.high
        return True

    def end_row(
        self, low: cython.double, high: cython.double, fuzz: cython.double, guard: Lit, kind: cython.int
    ) -> cython.bint:
        """Makes a row of the entries since the last one."""
        start: cython.int = 0 if self.rows.empty() else self.rows.back().end
        is_integral: cython.bint = fuzz == 0
        squares: cython.double = 0
        smallest: cython.double = INFINITY
        largest: cython.double = 0
        for at in range(start, cython.cast(cython.int, self.entries.size())):
            weight = self.entries[at].weight
            is_integral = is_integral and weight == floor(weight) and self.columns[self.entries[at].column].is_integer
            if self.entries[at].column != GOAL:
                squares += weight * weight
                smallest, largest = min(smallest, fabs(weight)), max(largest, fabs(weight))
        if is_integral and ceil(low) <= floor(high):
            low, high = ceil(low), floor(high)
        typical: cython.double = max(sqrt(smallest) * sqrt(largest), largest / LARGEST_WEIGHT) if largest > 0 else 1
        scale: cython.double = pow(2, -floor(log2(typical) + 0.5))
        self.rows.push_back(
            Row(
                low,
                high,
                fuzz,
                sqrt(squares),
                scale,
                0,
                start,
                self.entries.size(),
                UNLOADED,
                0,
                kind,
                guard,
                is_integral,
            )
        )
        return True

    def measure(self, index: cython.int) -> cython.double:
        """Updates the row's activity at the LP's point. Returns by how much that breaks it."""
        row = cython.address(self.rows[index])
        total: cython.double = 0
        for at in range(row.start, row.end):
            total += self.entries[at].weight * self.columns[self.entries[at].column].value
        row.activity = total
        self.store.work += 1 + ((row.end - row.start) >> 1)
        return self.violation(index)

    def violation(self, index: cython.int) -> cython.double:
        """After `measure`."""
        return max(self.rows[index].activity - self.rows[index].high, self.rows[index].low - self.rows[index].activity)

    def compact(self, drops_columns: cython.bint) -> cython.bint:
        """At the root. Drops the idle cuts; and on request the fixed columns, and the rows that always hold.

        The LP must then be loaded afresh, unless only cuts were to go.
        """
        rows, entries = self.rows, self.entries
        self.rows.clear()
        self.entries.clear()
        if drops_columns:
            self.loaded.clear()
        spend(self.store, 4 * entries.size())
        for index in range(rows.size()):
            row = rows[index]
            if row.kind == CUT and row.place == UNLOADED and row.age > OLDEST_CUT:
                continue
            start: cython.size_t = self.entries.size()
            least: cython.double = 0
            most: cython.double = 0
            for at in range(row.start, row.end):
                entry = entries[at]
                column = cython.address(self.columns[entry.column])
                if drops_columns and column.root_low == column.root_high and entry.column != GOAL:
                    error = mul_up(row.fuzz, mul_up(fabs(entry.weight), fabs(column.root_low)))
                    row.high = add_up(add_up(row.high, mul_up(-entry.weight, column.root_low)), error)
                    row.low = -add_up(add_up(-row.low, mul_up(entry.weight, column.root_low)), error)
                else:
                    self.entries.push_back(entry)
                    least += entry.weight * (column.root_low if entry.weight > 0 else column.root_high)
                    most += entry.weight * (column.root_high if entry.weight > 0 else column.root_low)
            if (
                drops_columns
                and index != OBJECTIVE
                and (is_false(self.store, row.guard) or row.low <= least <= most <= row.high)
            ):
                self.entries.resize(start)
                continue
            self.end_row(row.low, row.high, row.fuzz, row.guard, row.kind)
            self.rows[self.rows.size() - 1].age = row.age
            if row.place != UNLOADED:
                if drops_columns:
                    row.place = self.loaded.size()
                    self.loaded.push_back(0)
                self.rows[self.rows.size() - 1].place, self.loaded[row.place] = row.place, self.rows.size() - 1
        if drops_columns:
            self.active = [each for each in self.active if self.columns[each].root_low < self.columns[each].root_high]
        return True

    def count_open(self) -> tuple[int, int]:
        """How many of the LP's columns are not fixed at the root, and how many it has."""
        count: cython.int = 0
        for index in self.active:
            count += self.columns[index].root_low < self.columns[index].root_high
        return count, self.active.size()

    def goal_bounds(self) -> tuple[float, float]:
        """At the root, as last read."""
        return self.columns[GOAL].root_low, self.columns[GOAL].root_high

    def goal_value(self, bound: int) -> float:
        """The number that a lower bound on the goal's view stands for."""
        return float(bound) if self.columns[GOAL].is_integer else double_of(bound & ~1)

    def value_of(self, subject: int) -> float:
        return self.columns[self.column_of[subject]].value

    def rows_as_data(self) -> list[tuple[dict[int, float], float, float, int]]:
        """`({subject: weight}, low, high, guard)` for an independent checker."""
        return [
            (
                {
                    self.columns[self.entries[at].column].subject: self.entries[at].weight
                    for at in range(row.start, row.end)
                },
                row.low,
                row.high,
                row.guard,
            )
            for row in self.rows
        ]
