"""Complemented mixed-integer rounding (Marchand and Wolsey, 2001) of a sum of rows.

Gomory, aggregation, flow cover and zero-half cuts differ only in which rows they add up. The divisor is chosen in plain
floating point; the cut is then derived with every step rounded to its safe side.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.intervals.real import add_up, div_up, mul_up
from cython.cimports.fzsolver.relaxation.combination import Combination
from cython.cimports.fzsolver.relaxation.cuts.rounding import Part
from cython.cimports.fzsolver.relaxation.pool import Pool
from cython.cimports.libc.math import INFINITY, fabs, floor, sqrt
from cython.cimports.libcpp.vector import vector

# The scaled limit must be this far from a whole number.
LEAST_FRACTION = cython.declare(cython.double, 0.005)
LARGEST_SCALED = cython.declare(cython.double, 1e9)
MOST_DIVISORS = cython.declare(cython.size_t, 8)
MOST_FLIPS = cython.declare(cython.int, 12)
LEAST_EFFICACY = cython.declare(cython.double, 1e-4)
OFF_BOUND = cython.declare(cython.double, 1e-6)


class Rounder:
    slacks: vector[Part]
    parts: vector[Part]
    divisors: vector[cython.double]

    def __init__(self, pool: Pool) -> None:
        self.pool, self.base, self.work = pool, Combination(pool), Combination(pool)
        self.longest, self.limit, self.moving = pool.columns.size(), 0.0, 0

    def clear(self) -> cython.bint:
        self.slacks.clear()
        return self.base.clear()

    def copy_from(self, other: Rounder) -> cython.bint:
        self.slacks = other.slacks
        return self.base.copy_from(other.base)

    def add_row(self, row: cython.int, multiplier: cython.double) -> cython.bint:
        """The row must have no guard, and must have been measured."""
        data = cython.address(self.pool.rows[row])
        if data.high - data.low <= 1e-12 * fabs(data.high) < INFINITY:
            return self.base.add_row(row, multiplier, data.high if multiplier > 0 else data.low)
        is_upper: cython.bint = data.high - data.activity <= data.activity - data.low
        side: cython.double = data.high if is_upper else data.low
        slack = max(0.0, side - data.activity if is_upper else data.activity - side)
        self.slacks.push_back(
            Part(
                multiplier if is_upper else -multiplier,
                slack,
                side,
                INFINITY,
                ~row,
                is_upper,
                data.is_integral and side == floor(side),
            )
        )
        return self.base.add_row(row, multiplier, side)

    def shift(self) -> cython.bint:
        """Measures each column from its nearer bound. Returns False if one has none."""
        work = self.work
        work.copy_from(self.base)
        if not work.settle():
            return False
        self.parts = self.slacks
        for index in work.support:
            column, weight = cython.address(self.pool.columns[index]), work.weights[index]
            is_upper: cython.bint = column.root_high - column.value < column.value - column.root_low
            end: cython.double = column.root_high if is_upper else column.root_low
            work.add_limit(-weight, end)
            width: cython.double = column.root_high - column.root_low
            if width > 0:
                self.parts.push_back(
                    Part(
                        -weight if is_upper else weight,
                        fabs(column.value - end),
                        end,
                        width,
                        index,
                        is_upper,
                        column.is_integer and fabs(end) < 1e15,
                    )
                )
        self.limit, self.moving = work.limit, 0
        for at in range(self.parts.size()):
            if self.parts[at].value > OFF_BOUND:
                self.parts[at], self.parts[self.moving] = self.parts[self.moving], self.parts[at]
                self.moving += 1
        self.pool.store.work += 4 * self.parts.size()
        return fabs(self.limit) < INFINITY

    def flip(self, part: cython.pointer[Part]) -> cython.void:
        """Measures an integer column from its other bound."""
        self.limit = add_up(self.limit, mul_up(-part.weight, part.width))
        part.end += -part.width if part.is_upper else part.width
        part.weight, part.value, part.is_upper = -part.weight, part.width - part.value, not part.is_upper

    def efficacy(self, divisor: cython.double) -> cython.double:
        scaled: cython.double = self.limit / divisor
        fraction: cython.double = scaled - floor(scaled)
        if not (LEAST_FRACTION < fraction < 1 - LEAST_FRACTION and fabs(scaled) < LARGEST_SCALED):
            return 0
        excess: cython.double = -floor(scaled)
        squares: cython.double = 1e-12
        stretch: cython.double = 1 / (1 - fraction)
        inverse: cython.double = 1 / divisor
        for at in range(self.parts.size()):
            if at == self.moving and excess <= 0:
                self.pool.store.work += at
                return 0
            part = cython.address(self.parts[at])
            weight: cython.double = part.weight * inverse
            if part.is_integer:
                whole = floor(weight)
                weight = whole + max(0.0, (weight - whole - fraction) * stretch)
            else:
                weight = min(0.0, weight * stretch)
            excess += weight * part.value
            squares += weight * weight
        self.pool.store.work += self.parts.size()
        return excess / sqrt(squares)

    def round(self, family: str, divisor: cython.double) -> cython.bint:
        """Offers the best cut that it finds. A divisor of zero lets it try the weights of the integers."""
        if self.base.support.size() > 4 * self.longest or not self.shift():
            return False
        self.divisors.clear()
        if divisor > 0:
            self.divisors.push_back(divisor)
        for part in self.parts:
            size = fabs(part.weight)
            if (
                divisor == 0
                and part.is_integer
                and part.index >= 0
                and part.value > OFF_BOUND
                and size > 1e-6
                and self.divisors.size() < MOST_DIVISORS
            ):
                for known in self.divisors:
                    if fabs(known - size) < 1e-9 * size:
                        break
                else:
                    self.divisors.push_back(size)
        best: cython.double = 0
        for each in self.divisors:
            if (reached := self.efficacy(each)) > best:
                best, divisor = reached, each
        if best <= 0:
            return False
        first: cython.double = divisor
        for halvings in range(1, 4):
            if (reached := self.efficacy(first / (1 << halvings))) > best:
                best, divisor = reached, first / (1 << halvings)
        flips: cython.int = 0
        for at in range(self.parts.size()):
            flipped = cython.address(self.parts[at])
            if flipped.is_integer and flipped.value > OFF_BOUND and flipped.width < 1e9 and flips < MOST_FLIPS:
                flips += 1
                before, limit = flipped[0], self.limit
                self.flip(flipped)
                if (reached := self.efficacy(divisor)) > best + 1e-9:
                    best = reached
                else:
                    flipped[0], self.limit = before, limit
        return best > LEAST_EFFICACY and self.write(family, divisor)

    def write(self, family: str, divisor: cython.double) -> cython.bint:
        """The rounding function never falls, so weights are rounded down on the way in and on the way out."""
        cut, scaled = self.work, div_up(self.limit, divisor)
        least_fraction: cython.double = -add_up(-scaled, floor(scaled))
        fraction: cython.double = add_up(scaled, -floor(scaled))
        if not 0 < least_fraction <= fraction < 1:
            return False
        cut.clear()
        self.pool.store.work += 4 * self.parts.size()
        cut.limit = floor(scaled)
        for part in self.parts:
            weight: cython.double = -div_up(-part.weight, divisor)
            if part.is_integer:
                whole = floor(weight)
                above: cython.double = max(0.0, -add_up(add_up(whole, -weight), fraction))
                weight = -add_up(-whole, div_up(-above, add_up(1, -fraction)))
            else:
                weight = -div_up(-weight, -add_up(-1, fraction)) if weight < 0 else 0
            signed: cython.double = -weight if part.is_upper else weight
            if weight != 0 and part.index < 0:
                cut.add_row(~part.index, signed, part.end)
            elif weight != 0:
                cut.add_term(part.index, signed)
                cut.add_limit(signed, part.end)
        return cut.settle() and cut.drop_negligible() and cut.support.size() <= self.longest and cut.offer(family)
