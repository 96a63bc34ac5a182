"""A small dual simplex method in floating point. It only suggests multipliers, so its errors cost no solution."""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector

from fzsolver.presolve.dense.budget import Budget

TOLERANCE = cython.declare(cython.double, 1e-7)
# Added to the costs so that ties, on which the method could cycle, are rare
PERTURBATION = cython.declare(cython.double, 1e-6)
NONE = cython.declare(cython.int, -1)
# How many compiled operations count as one of the budget
SPEEDUP = 50


@cython.final
@cython.cclass
class Simplex:
    """Numbers the variables first and then the rows' sums, and gives each of them two finite bounds.

    The tableau expresses each basic one, and in its last row the cost, in the nonbasic ones. With finite bounds any
    basis is a valid start, so each call goes on from the last.
    """

    width: cython.int
    height: cython.int
    tableau: vector[vector[cython.double]]
    basic: vector[cython.int]
    nonbasic: vector[cython.int]
    lows: vector[cython.double]
    highs: vector[cython.double]
    # Of the nonbasic ones, each at one of its bounds
    values: vector[cython.double]

    def __init__(self, rows: list[list[float]], equation_count: int, lows: list[float], highs: list[float]) -> None:
        """The equations come first among the rows, and the bounds hold every box that will be asked about."""
        self.width, self.height = len(lows), len(rows)
        self.tableau.resize(self.height + 1)
        self.values.resize(self.width)
        self.lows.resize(self.width)
        self.highs.resize(self.width)
        for column in range(self.width):
            self.nonbasic.push_back(column)
        for number in range(self.height):
            row = rows[number]
            least = sum([min(weight * low, weight * high) for weight, low, high in zip(row, lows, highs)])
            for weight in row[:-1]:
                self.tableau[number].push_back(weight)
            self.basic.push_back(self.width + number)
            self.lows.push_back(row[-1] if number < equation_count else min(least, row[-1]) - 1)
            self.highs.push_back(row[-1])
        self.tableau[self.height].resize(self.width)

    def minimise(
        self, variable: cython.int, sign: cython.int, lows: list[float], highs: list[float], budget: Budget
    ) -> tuple[float | None, dict[int, float]] | None:
        """The least `sign * variable` in the box, or None if it has no point, and the multipliers that prove it.

        None alone if the method gives up.
        """
        for column in range(self.width):
            self.lows[column], self.highs[column] = lows[column], highs[column]
        self.set_costs(variable, sign)
        for column in range(self.width):
            self.tableau[self.height][column] += PERTURBATION * (self.width + column) / self.width
            each = self.nonbasic[column]
            self.values[column] = self.lows[each] if self.tableau[self.height][column] > 0 else self.highs[each]
        for _ in range(10 * (self.width + self.height)):
            if not budget.spend(5 + 2 * self.height * self.width // SPEEDUP):
                break
            leaving = self.most_violated()
            if leaving == NONE:
                self.set_costs(variable, sign)
                return self.value_of(self.height), self.multipliers()
            each = self.basic[leaving]
            side: cython.int = 1 if self.value_of(leaving) > self.highs[each] else -1
            entering = self.ratio_test(leaving, side)
            if entering == NONE:
                self.set_costs(each, side)
                return None, self.multipliers() | ({each - self.width: side} if each >= self.width else {})
            self.values[entering] = self.highs[each] if side > 0 else self.lows[each]
            self.pivot(leaving, entering)
        return None

    @cython.cfunc
    def set_costs(self, variable: cython.int, sign: cython.int) -> None:
        for column in range(self.width):
            self.tableau[self.height][column] = sign * (self.nonbasic[column] == variable)
        for row in range(self.height):
            if self.basic[row] == variable:
                for column in range(self.width):
                    self.tableau[self.height][column] = sign * self.tableau[row][column]

    @cython.cfunc
    def multipliers(self) -> dict[int, float]:
        found = {}
        for column in range(self.width):
            if self.nonbasic[column] >= self.width:
                found[self.nonbasic[column] - self.width] = -self.tableau[self.height][column]
        return found

    @cython.cfunc
    @cython.exceptval(check=False)
    def value_of(self, row: cython.int) -> cython.double:
        total: cython.double = 0
        for column in range(self.width):
            total += self.tableau[row][column] * self.values[column]
        return total

    @cython.cfunc
    @cython.exceptval(check=False)
    def most_violated(self) -> cython.int:
        found, worst = NONE, TOLERANCE
        for row in range(self.height):
            value = self.value_of(row)
            excess: cython.double = max(value - self.highs[self.basic[row]], self.lows[self.basic[row]] - value)
            if excess > worst:
                found, worst = row, excess
        return found

    @cython.cfunc
    @cython.exceptval(check=False)
    def ratio_test(self, leaving: cython.int, side: cython.int) -> cython.int:
        """The cheapest column that can move so as to lower the row, if `side` is 1, or to raise it, if -1."""
        found: cython.int = NONE
        least: cython.double = 0
        for column in range(self.width):
            entry: cython.double = side * self.tableau[leaving][column]
            goal: cython.double = self.lows[self.nonbasic[column]] if entry > 0 else self.highs[self.nonbasic[column]]
            if abs(entry) > TOLERANCE and self.values[column] != goal:
                ratio: cython.double = abs(self.tableau[self.height][column] / entry)
                if found == NONE or ratio < least:
                    found, least = column, ratio
        return found

    @cython.cfunc
    def pivot(self, leaving: cython.int, entering: cython.int) -> None:
        divisor: cython.double = self.tableau[leaving][entering]
        self.tableau[leaving][entering] = -1
        for column in range(self.width):
            self.tableau[leaving][column] /= -divisor
        for row in range(self.height + 1):
            factor: cython.double = self.tableau[row][entering]
            if row != leaving and factor != 0:
                self.tableau[row][entering] = 0
                for column in range(self.width):
                    self.tableau[row][column] += factor * self.tableau[leaving][column]
        entered: cython.int = self.nonbasic[entering]
        self.nonbasic[entering] = self.basic[leaving]
        self.basic[leaving] = entered
