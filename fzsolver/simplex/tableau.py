"""A linear program with a basis: minimise `costs * x` where each row's sum and its slack add up to zero."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.simplex.factors import Element, Factors
from cython.cimports.fzsolver.simplex.tableau import AT_HIGH, AT_LOW, BASIC, LOOSE
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

# A reduced cost that leans toward an infinite bound by less is taken for noise.
NOISE = cython.declare(cython.double, 1e-7)


class Tableau:
    columns: vector[vector[Element]]
    rows: vector[vector[Element]]
    lows: vector[cython.double]
    highs: vector[cython.double]
    true_costs: vector[cython.double]
    costs: vector[cython.double]
    values: vector[cython.double]
    reduced: vector[cython.double]
    edge_weights: vector[cython.double]
    states: vector[cython.schar]
    basis: vector[cython.int]
    duals: vector[cython.double]
    work_column: vector[cython.double]
    open_columns: vector[cython.int]

    def __init__(self, dual_tolerance: float) -> None:
        self.factors, self.dual_tolerance = Factors(), dual_tolerance
        self.count = self.size = self.nonzeros = self.open_nonzeros = self.far_count = 0
        self.far = self.objective = 0.0
        self.is_factored = False

    def reset(self, costs: cython.pointer[vector[cython.double]]) -> cython.bint:
        """With no row, and every column fixed at zero."""
        self.count, self.size, self.nonzeros, self.is_factored = costs.size(), 0, 0, False
        self.true_costs = costs[0]
        self.columns.resize(self.count)
        for index in range(self.count):
            self.columns[index].clear()
        self.basis.clear()
        self.lows.assign(self.count, 0)
        self.highs.assign(self.count, 0)
        self.edge_weights.assign(self.count, 1)
        self.states.assign(self.count, AT_LOW)
        return True

    def add_row(
        self, elements: cython.pointer[vector[Element]], low: cython.double, high: cython.double
    ) -> cython.bint:
        for element in elements[0]:
            self.columns[element.index].push_back(Element(element.value, self.size))
        self.rows.resize(max(self.rows.size(), cython.cast(cython.size_t, self.size + 1)))
        self.rows[self.size] = elements[0]
        self.basis.push_back(self.count + self.size)
        self.lows.push_back(-high)
        self.highs.push_back(-low)
        self.true_costs.push_back(0)
        self.edge_weights.push_back(1)
        self.states.push_back(BASIC)
        self.size, self.nonzeros, self.is_factored = self.size + 1, self.nonzeros + elements.size(), False
        return True

    def remove_rows(self, places: cython.pointer[vector[cython.int]]) -> cython.bint:
        """Their slacks must be basic."""
        numbers: vector[cython.int] = vector[cython.int](self.size)
        for place in places[0]:
            assert self.states[self.count + place] == BASIC
            numbers[place] = -1
            self.nonzeros -= self.rows[place].size()
        kept: cython.int = 0
        for row in range(self.size):
            if numbers[row] == 0:
                old, new = self.count + row, self.count + kept
                self.lows[new], self.highs[new] = self.lows[old], self.highs[old]
                self.states[new], self.edge_weights[new] = self.states[old], self.edge_weights[old]
                self.rows[kept].swap(self.rows[row])
                numbers[row], kept = kept, kept + 1
        self.size, self.is_factored = kept, False
        self.lows.resize(self.count + kept)
        self.highs.resize(self.count + kept)
        self.true_costs.resize(self.count + kept)
        self.states.resize(self.count + kept)
        self.edge_weights.resize(self.count + kept)
        self.basis.clear()
        for variable in range(self.count + self.size):
            if self.states[variable] == BASIC:
                self.basis.push_back(variable)
        for index in range(self.count):
            column, kept = cython.address(self.columns[index]), 0
            for at in range(column.size()):
                if numbers[column[0][at].index] >= 0:
                    column[0][kept] = Element(column[0][at].value, numbers[column[0][at].index])
                    kept += 1
            column.resize(kept)
        self.factors.steps += 2 * self.nonzeros + 4 * self.count
        return True

    def bound_row(self, row: cython.int, low: cython.double, high: cython.double) -> cython.void:
        self.lows[self.count + row], self.highs[self.count + row] = -high, -low

    def refactor(self) -> cython.bint:
        for variable in self.basis:
            self.states[variable] = AT_LOW
        self.factors.factor(cython.address(self.columns), cython.address(self.basis), self.size)
        for variable in self.basis:
            self.states[variable] = BASIC
        self.is_factored = True
        return True

    def add_column(self, variable: cython.int, multiplier: cython.double, target: cython.p_double) -> cython.void:
        if variable >= self.count:
            target[variable - self.count] += multiplier
            return
        for element in self.columns[variable]:
            target[element.index] += multiplier * element.value
        self.factors.steps += self.columns[variable].size()

    def price(self, costs: cython.pointer[vector[cython.double]]) -> cython.void:
        self.duals.resize(self.size)
        for row in range(self.size):
            self.duals[row] = costs[0][self.basis[row]]
        self.factors.solve_transposed(self.duals.data())
        for row in range(self.size):
            if self.states[self.count + row] == BASIC:
                self.duals[row] = costs[0][self.count + row]

    def place(self, variable: cython.int) -> cython.void:
        """Puts a variable that is not basic at the bound that its reduced cost leans toward."""
        low, high, lean, state = (
            self.lows[variable],
            self.highs[variable],
            self.reduced[variable],
            self.states[variable],
        )
        if fabs(lean) > self.dual_tolerance:
            state = AT_LOW if lean > 0 else AT_HIGH
        if state == LOOSE or (low == -INFINITY if state == AT_LOW else high == INFINITY):
            if fabs(lean) > NOISE:
                self.states[variable] = state
                self.values[variable] = min(high, 0.0) - self.far if state == AT_LOW else max(low, 0.0) + self.far
                self.far_count += 1
                return
            self.costs[variable] -= lean
            self.reduced[variable] = 0
            state = AT_LOW if low > -INFINITY else AT_HIGH if high < INFINITY else LOOSE
        self.states[variable] = state
        self.values[variable] = low if state == AT_LOW else high if state == AT_HIGH else 0.0

    def refresh(self) -> cython.bint:
        """Works out the duals, and the point that makes the basis dual feasible."""
        if not self.is_factored:
            self.refactor()
        self.values.resize(self.count + self.size)
        self.reduced.resize(self.count + self.size)
        self.work_column.assign(self.size, 0)
        self.open_columns.clear()
        self.far_count = self.open_nonzeros = 0
        self.price(cython.address(self.costs))
        duals, total = self.duals.data(), 0.0
        for variable in range(self.count + self.size):
            is_open: cython.bint = self.lows[variable] < self.highs[variable]
            if is_open and variable < self.count:
                self.open_columns.push_back(variable)
                self.open_nonzeros += self.columns[variable].size()
            if self.states[variable] == BASIC:
                self.reduced[variable] = 0
                continue
            if not is_open:
                self.values[variable] = self.lows[variable]
            elif variable >= self.count:
                self.reduced[variable] = self.costs[variable] - duals[variable - self.count]
                self.place(variable)
            else:
                lean = self.costs[variable]
                for element in self.columns[variable]:
                    lean -= element.value * duals[element.index]
                self.reduced[variable] = lean
                self.place(variable)
            if self.values[variable] != 0:
                total += self.costs[variable] * self.values[variable]
                self.add_column(variable, -self.values[variable], self.work_column.data())
        self.factors.solve(self.work_column.data())
        for row in range(self.size):
            self.values[self.basis[row]] = self.work_column[row]
            total += self.costs[self.basis[row]] * self.work_column[row]
        self.objective = total
        self.factors.steps += self.open_nonzeros + 6 * self.open_columns.size() + 3 * self.count + 10 * self.size
        return True
