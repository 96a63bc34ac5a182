"""Adds up multiples of rows so that the result is true whatever the multipliers and the rounding.

Each weight carries a bound on its error, which `settle` then pays for out of the limit (after Neumaier and Shcherbina,
2004). Every certificate and every cut is made here.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.types import TRUE
from cython.cimports.fzsolver.intervals.real import add_up, mul_up
from cython.cimports.fzsolver.relaxation.pool import CUT, Entry, Pool
from cython.cimports.libc.math import INFINITY, fabs, floor, sqrt
from cython.cimports.libcpp.vector import vector

# Twice the unit roundoff, which leaves room for the rounding of the errors themselves
ROUNDING = cython.declare(cython.double, 2.3e-16)
UNDERFLOW = cython.declare(cython.double, 1e-300)
# Relative to a cut's largest weight
NEGLIGIBLE = cython.declare(cython.double, 1e-6)
LEAST_EFFICACY = cython.declare(cython.double, 1e-4)
LARGEST_MULTIPLE = cython.declare(cython.int, 24)


class Combination:
    weights: vector[cython.double]
    errors: vector[cython.double]
    is_listed: vector[cython.char]
    support: vector[cython.int]

    def __init__(self, pool: Pool) -> None:
        self.pool = pool
        self.weights.resize(pool.columns.size(), 0)
        self.errors.resize(pool.columns.size(), 0)
        self.is_listed.resize(pool.columns.size(), False)
        self.limit = 0.0

    def clear(self) -> cython.bint:
        for column in self.support:
            self.weights[column] = self.errors[column] = 0
            self.is_listed[column] = False
        self.support.clear()
        self.limit = 0
        return True

    def copy_from(self, other: Combination) -> cython.bint:
        self.clear()
        self.support, self.limit = other.support, other.limit
        for column in self.support:
            self.weights[column], self.errors[column] = other.weights[column], other.errors[column]
            self.is_listed[column] = True
        return True

    def add_term(self, column: cython.int, weight: cython.double, fuzz: cython.double = 0) -> cython.bint:
        """The weight may have been rounded once."""
        if not self.is_listed[column]:
            self.is_listed[column] = True
            self.support.push_back(column)
        self.weights[column] += weight
        self.errors[column] += (
            fabs(weight) * (1.001 * fuzz + ROUNDING) + ROUNDING * fabs(self.weights[column]) + UNDERFLOW
        )
        return True

    def add_limit(self, weight: cython.double, value: cython.double) -> cython.bint:
        self.limit = add_up(self.limit, mul_up(weight, value))
        return True

    def add_row(self, index: cython.int, multiplier: cython.double, side: cython.double) -> cython.bint:
        """Adds the multiple of the row's sum on the left, and that of `side` on the right."""
        row = cython.address(self.pool.rows[index])
        for at in range(row.start, row.end):
            self.add_term(self.pool.entries[at].column, multiplier * self.pool.entries[at].weight, row.fuzz)
        self.pool.store.work += 2 + row.end - row.start
        return self.add_limit(multiplier, side)

    def settle(self) -> cython.bint:
        """Makes the weights exact by the root's bounds. Returns False if a column has none, and so keeps its error."""
        is_exact: cython.bint = True
        for index in self.support:
            column, error = cython.address(self.pool.columns[index]), self.errors[index]
            from_below: cython.bint = fabs(column.root_low) <= fabs(column.root_high)
            anchor: cython.double = column.root_low if from_below else -column.root_high
            if anchor == -INFINITY:
                is_exact = is_exact and error == 0
                continue
            self.weights[index] -= 1.5 * error if from_below else -1.5 * error
            self.errors[index] = 0
            if anchor < 0:
                self.limit = add_up(self.limit, mul_up(3.5 * error, -anchor))
        return is_exact

    def drop_negligible(self) -> cython.bint:
        """Moves fixed columns and tiny weights into the limit, where the root's bounds allow."""
        largest: cython.double = 0
        for index in self.support:
            if self.pool.columns[index].root_low < self.pool.columns[index].root_high:
                largest = max(largest, fabs(self.weights[index]))
        kept: cython.size_t = 0
        for at in range(self.support.size()):
            index = self.support[at]
            column, weight = cython.address(self.pool.columns[index]), self.weights[index]
            end: cython.double = column.root_low if weight > 0 else column.root_high
            is_small: cython.bint = (
                fabs(weight) < NEGLIGIBLE * largest and fabs(weight * (end - column.value)) < 1e-3 * largest
            )
            if weight == 0 or column.root_low == column.root_high or is_small:
                self.add_limit(-weight, end)
                self.weights[index], self.is_listed[index] = 0, False
            else:
                self.support[kept] = index
                kept += 1
        self.support.resize(kept)
        return True

    def make_whole(self) -> cython.bint:
        """On integers, scales weights that are nearly in small ratios to whole numbers, and rounds the limit down."""
        smallest: cython.double = INFINITY
        for index in self.support:
            column = cython.address(self.pool.columns[index])
            if not column.is_integer or column.root_high - column.root_low > 1e9:
                return False
            smallest = min(smallest, fabs(self.weights[index]))
        for multiple in range(1, LARGEST_MULTIPLE + 1):
            scale: cython.double = multiple / smallest
            for index in self.support:
                scaled: cython.double = scale * self.weights[index]
                if fabs(scaled - floor(scaled + 0.5)) > 1e-7 or fabs(scaled) > 1e6:
                    break
            else:
                self.limit = mul_up(self.limit, scale)
                for index in self.support:
                    column, weight = cython.address(self.pool.columns[index]), self.weights[index]
                    whole = floor(scale * weight + 0.5)
                    change = max(add_up(whole, mul_up(-scale, weight)), add_up(mul_up(scale, weight), -whole))
                    self.add_limit(change, max(-column.root_low, column.root_high))
                    self.weights[index] = whole
                self.limit = floor(self.limit)
                return True
        return False

    def offer(self, family: str) -> cython.bint:
        """Puts the inequality in the pool as a cut, if the LP's point breaks it clearly. Returns whether it did."""
        pool = self.pool
        pool.store.work += 10 * self.support.size()
        if not self.settle():
            return False
        self.drop_negligible()
        self.make_whole()
        excess: cython.double = -self.limit
        squares: cython.double = 0
        for index in self.support:
            excess += self.weights[index] * pool.columns[index].value
            squares += self.weights[index] * self.weights[index]
        if not (1e-100 < squares < 1e100 and LEAST_EFFICACY * sqrt(squares) < excess < INFINITY):
            return False
        for index in self.support:
            pool.entries.push_back(Entry(self.weights[index], index))
        pool.end_row(-INFINITY, self.limit, 0, TRUE, CUT)
        pool.cut_counts[family] = pool.cut_counts.get(family, 0) + 1
        if pool.store.witness is not None:
            terms = {pool.columns[index].subject: self.weights[index] for index in self.support}
            pool.store.witness.check_row(terms, self.limit, f"a {family} cut")
        return True
