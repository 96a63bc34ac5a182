"""The dual simplex method with steepest-edge pricing (Forrest and Goldfarb, 1992) and a ratio test that flips bounds,
as in Koberstein's thesis (2005). A new bound or row leaves the basis dual feasible, so no primal method is needed."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import Store, spend
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, append, i64
from cython.cimports.fzsolver.simplex.dual import CUT_OFF, INFEASIBLE, SOLVED, STOPPED, UNDECIDED, Candidate
from cython.cimports.fzsolver.simplex.tableau import AT_HIGH, AT_LOW, BASIC, LOOSE, Tableau
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

TINY = cython.declare(cython.double, 1e-13)
SMALLEST_PIVOT = cython.declare(cython.double, 1e-8)
FIRST_FAR = cython.declare(cython.double, 1e6)
LAST_FAR = cython.declare(cython.double, 1e13)
MOST_UPDATES = cython.declare(cython.size_t, 100)
# After so many iterations without progress, the costs are perturbed by this multiple of the tolerance.
LONGEST_STALL = cython.declare(cython.int, 30)
PERTURBATION = cython.declare(cython.double, 50)
MOST_ROUNDS = cython.declare(cython.int, 8)
STEPS_PER_WORK = cython.declare(i64, 6)


class DualSimplex(Tableau):
    inverse_row: vector[cython.double]
    edge_products: vector[cython.double]
    dense_row: vector[cython.double]
    pivot_row: vector[Candidate]
    candidates: vector[Candidate]

    def __init__(self, store: Store, is_exacting: bool) -> None:
        """It is exacting where its points are to be solutions, and not only guides."""
        Tableau.__init__(self, 1e-9 if is_exacting else 1e-8)
        self.store, self.primal_tolerance = store, 1e-10 if is_exacting else 1e-7
        self.iterations = self.flipped = 0
        self.work_limit = LARGEST_I64
        self.is_trial = self.is_perturbed = False

    def solve(self, most_iterations: i64, cutoff: cython.double) -> cython.int:
        """Leaves the rows' multipliers in `duals`: for the true costs, or if INFEASIBLE as a ray."""
        self.far, self.is_perturbed = FIRST_FAR, False
        self.costs = self.true_costs
        end: i64 = self.iterations + most_iterations
        outcome: cython.int = UNDECIDED
        has_cleaned: cython.bint = False
        for _ in range(MOST_ROUNDS):
            self.refresh()
            before = self.iterations
            outcome = self.iterate(end - self.iterations, cutoff)
            if self.far_count > 0 and outcome in (SOLVED, INFEASIBLE):
                # Once nothing moves, what is still far out wants to go further.
                self.far *= 1000 if self.iterations == before else 1
                outcome = UNDECIDED
                if self.far > LAST_FAR:
                    break
            elif outcome == SOLVED and self.is_perturbed and not has_cleaned:
                self.costs, self.is_perturbed, has_cleaned = self.true_costs, False, True
            elif outcome != SOLVED or self.iterations == before or self.primal_tolerance > 1e-9:
                break
        if outcome in (SOLVED, CUT_OFF):
            self.price(cython.address(self.true_costs))
        return UNDECIDED if outcome == STOPPED else outcome

    def trial(
        self,
        variable: cython.int,
        low: cython.double,
        high: cython.double,
        most_iterations: cython.int,
        cutoff: cython.double,
    ) -> cython.double:
        """After a solve: about what the objective would be with a basic variable between these bounds."""
        if not self.is_factored or self.factors.updates.size() > MOST_UPDATES // 2:
            self.is_factored = False
            self.refresh()
        values, reduced, weights, costs = self.values, self.reduced, self.edge_weights, self.costs
        states, basis, updates, objective = self.states, self.basis, self.factors.updates.size(), self.objective
        low, high, self.lows[variable], self.highs[variable] = self.lows[variable], self.highs[variable], low, high
        self.is_trial = True
        outcome = self.iterate(most_iterations, cutoff)
        self.is_trial = False
        reached: cython.double = INFINITY if outcome == INFEASIBLE else self.objective
        self.values.swap(values)
        self.reduced.swap(reduced)
        self.edge_weights.swap(weights)
        self.costs.swap(costs)
        self.states.swap(states)
        self.basis.swap(basis)
        self.lows[variable], self.highs[variable], self.objective = low, high, objective
        self.factors.undo_updates(updates)
        self.factors.steps += 3 * self.count
        return reached

    def iterate(self, most_iterations: i64, cutoff: cython.double) -> cython.int:
        factors = self.factors
        stalled: cython.int = 0
        for _ in range(most_iterations):
            spend(self.store, 20 + factors.steps // STEPS_PER_WORK)
            factors.steps = 0
            if self.objective > cutoff + 1e-5 * self.is_perturbed * (1 + fabs(cutoff)) and self.far_count == 0:
                return CUT_OFF
            is_bloated: cython.bint = (
                factors.elements.size() > 3 * factors.factored_elements + 12 * self.size + self.open_nonzeros // 2
            )
            if not self.is_trial and (
                factors.updates.size() >= MOST_UPDATES or (is_bloated and factors.updates.size() > 10)
            ):
                self.is_factored = False
            if stalled > LONGEST_STALL and not self.is_trial:
                self.perturb()
                stalled = -10 * LONGEST_STALL
            if not self.is_factored:
                self.refresh()
            row = self.leaving_row()
            if row < 0:
                return SOLVED
            if self.store.work > self.work_limit and not self.is_trial:
                return STOPPED
            leaving = self.basis[row]
            sign: cython.int = 1 if self.values[leaving] > self.highs[leaving] else -1
            bound: cython.double = self.highs[leaving] if sign > 0 else self.lows[leaving]
            self.read_inverse_row(row)
            self.list_pivot_row(sign)
            chosen = self.entering(fabs(self.values[leaving] - bound))
            if chosen < 0:
                for index in range(0 if self.is_trial else self.size):
                    self.duals[index] = sign * self.inverse_row[index]
                return INFEASIBLE
            before = self.objective
            self.iterations += 1
            if not self.pivot(row, self.candidates[chosen], bound):
                if self.is_trial or factors.updates.empty():
                    return UNDECIDED
                self.is_factored = False
            stalled = stalled + 1 if self.objective <= before + 1e-12 * fabs(before) else min(stalled, 0)
        return STOPPED

    def perturb(self) -> cython.void:
        """Moves each reduced cost away from zero by its own small amount, which breaks ties."""
        self.is_perturbed = True
        for variable in range(self.count + self.size):
            if self.states[variable] in (AT_LOW, AT_HIGH) and self.lows[variable] < self.highs[variable]:
                spread: cython.double = 1 + ((variable * 2654435761 + self.iterations * 40503) & 1023) / 1024.0
                change: cython.double = (
                    self.states[variable]
                    * PERTURBATION
                    * self.dual_tolerance
                    * spread
                    * (1 + fabs(self.costs[variable]))
                )
                self.costs[variable] += change
                self.reduced[variable] += change
                self.objective += change * self.values[variable]

    def leaving_row(self) -> cython.int:
        best: cython.int = -1
        highest: cython.double = 0
        for row in range(self.size):
            variable = self.basis[row]
            value = self.values[variable]
            excess = max(self.lows[variable] - value, value - self.highs[variable])
            if (
                excess > self.primal_tolerance + 1e-12 * fabs(value)
                and excess * excess > highest * self.edge_weights[variable]
            ):
                best, highest = row, excess * excess / self.edge_weights[variable]
        self.factors.steps += 12 * self.size
        return best

    def read_inverse_row(self, row: cython.int) -> cython.bint:
        self.inverse_row.assign(self.size, 0)
        self.inverse_row[row] = 1
        self.factors.solve_transposed(self.inverse_row.data())
        return True

    def consider(self, variable: cython.int, entry: cython.double, sign: cython.int) -> cython.void:
        state: cython.int = self.states[variable]
        if state != BASIC:
            append(self.pivot_row)[0] = Candidate(entry, 0, 0, variable)
            if state == LOOSE:
                state = AT_LOW if sign * entry > 0 else AT_HIGH
            if state * sign * entry > SMALLEST_PIVOT:
                append(self.candidates)[0] = Candidate(entry, fabs(entry), state * self.reduced[variable], variable)

    def list_pivot_row(self, sign: cython.int) -> cython.bint:
        """By rows or by columns, whichever has fewer elements to visit."""
        inverse = self.inverse_row.data()
        self.pivot_row.clear()
        self.candidates.clear()
        by_rows: i64 = 0
        for row in range(self.size):
            if fabs(inverse[row]) > TINY:
                by_rows += self.rows[row].size()
                if self.lows[self.count + row] < self.highs[self.count + row]:
                    self.consider(self.count + row, inverse[row], sign)
        if by_rows > self.open_nonzeros + 2 * cython.cast(i64, self.open_columns.size()):
            for variable in self.open_columns:
                entry: cython.double = 0
                for element in self.columns[variable]:
                    entry += element.value * inverse[element.index]
                if fabs(entry) > TINY:
                    self.consider(variable, entry, sign)
            self.factors.steps += self.open_nonzeros + 4 * self.open_columns.size() + 8 * self.pivot_row.size()
            return True
        self.dense_row.resize(self.count, 0)
        dense = self.dense_row.data()
        for row in range(self.size):
            if fabs(inverse[row]) > TINY:
                multiplier = inverse[row]
                for element in self.rows[row]:
                    dense[element.index] += multiplier * element.value
        if 2 * by_rows > self.count:
            for variable in self.open_columns:
                if fabs(dense[variable]) > TINY:
                    self.consider(variable, dense[variable], sign)
            self.dense_row.assign(self.count, 0)
        for row in range(0 if 2 * by_rows > self.count else self.size):
            if fabs(inverse[row]) > TINY:
                for element in self.rows[row]:
                    if fabs(dense[element.index]) > TINY and self.lows[element.index] < self.highs[element.index]:
                        self.consider(element.index, dense[element.index], sign)
                    dense[element.index] = 0
        self.factors.steps += by_rows + min(self.count, 3 * by_rows) + 8 * self.pivot_row.size()
        return True

    def entering(self, excess: cython.double) -> cython.int:
        """Passes groups of near ties for as long as flipping them leaves the row infeasible, and takes the largest
        entry of the last group (Harris, 1973). Returns its place, or -1 if even flipping them all is not enough."""
        candidates = self.candidates.data()
        count: cython.size_t = self.candidates.size()
        self.flipped = 0
        # First in growing strides, to leave out the many whose turn cannot come
        reach: cython.double = INFINITY
        for at in range(count):
            if candidates[at].room + self.dual_tolerance < reach * candidates[at].size:
                reach = (candidates[at].room + self.dual_tolerance) / candidates[at].size
        end: cython.size_t = 0
        rest = excess
        while end < count and rest > 0:
            for at in range(end, count):
                if candidates[at].room <= reach * candidates[at].size:
                    rest -= candidates[at].size * (
                        self.highs[candidates[at].variable] - self.lows[candidates[at].variable]
                    )
                    candidates[at], candidates[end] = candidates[end], candidates[at]
                    end += 1
            self.factors.steps += 2 * count
            reach = 8 * reach + 1e-7 if reach > 0 else 1e-7
            if not reach < 1e100:
                break
        if rest > self.primal_tolerance or end == 0:
            return -1
        count = end
        while True:
            reach = INFINITY
            for at in range(self.flipped, count):
                reach = min(reach, (max(candidates[at].room, 0.0) + self.dual_tolerance) / candidates[at].size)
            end = best = self.flipped
            for at in range(self.flipped, count):
                if candidates[at].room <= reach * candidates[at].size:
                    excess -= candidates[at].size * (
                        self.highs[candidates[at].variable] - self.lows[candidates[at].variable]
                    )
                    candidates[at], candidates[end] = candidates[end], candidates[at]
                    best = end if candidates[end].size > candidates[best].size else best
                    end += 1
            self.factors.steps += 6 * (count - self.flipped)
            if not excess > self.primal_tolerance or end == count or end == self.flipped:
                return best
            self.flipped = end

    def pivot(self, row: cython.int, chosen: Candidate, bound: cython.double) -> cython.bint:
        """Returns False, and leaves the basis, if the row and the column disagree on the pivot."""
        factors, leaving, entering = self.factors, self.basis[row], chosen.variable
        if self.flipped > 0:
            self.work_column.assign(self.size, 0)
            for at in range(self.flipped):
                variable = self.candidates[at].variable
                self.states[variable] = -self.states[variable]
                end: cython.double = self.lows[variable] if self.states[variable] == AT_LOW else self.highs[variable]
                self.add_column(variable, end - self.values[variable], self.work_column.data())
                self.objective += self.reduced[variable] * (end - self.values[variable])
                self.values[variable] = end
            factors.solve(self.work_column.data())
            for index in range(self.size):
                self.values[self.basis[index]] -= self.work_column[index]
        self.work_column.assign(self.size, 0)
        column = self.work_column.data()
        self.add_column(entering, 1, column)
        factors.solve(column)
        if not fabs(column[row] - chosen.entry) <= 1e-6 * chosen.size:
            return False
        if chosen.room < 0:
            self.costs[entering] -= self.reduced[entering]
            self.objective -= self.reduced[entering] * self.values[entering]
            self.reduced[entering] = 0
        dual_step: cython.double = self.reduced[entering] / column[row]
        step: cython.double = (self.values[leaving] - bound) / column[row]
        self.objective += self.reduced[entering] * step
        for at in range(self.pivot_row.size() if dual_step != 0 else 0):
            self.reduced[self.pivot_row[at].variable] -= dual_step * self.pivot_row[at].entry
        weight: cython.double = 0
        for entry in self.inverse_row:
            weight += entry * entry
        self.edge_products = self.inverse_row
        factors.solve(self.edge_products.data())
        inverse: cython.double = 1 / column[row]
        for index in range(self.size):
            if column[index] != 0:
                variable, ratio = self.basis[index], column[index] * inverse
                self.values[variable] -= step * column[index]
                self.edge_weights[variable] = max(
                    self.edge_weights[variable] + ratio * (ratio * weight - 2 * self.edge_products[index]), 1e-4
                )
        if (
            self.states[entering] != LOOSE
            and fabs(self.lows[entering] if self.states[entering] == AT_LOW else self.highs[entering]) == INFINITY
        ):
            self.far_count -= not self.is_trial
        self.values[entering] += step
        self.edge_weights[entering] = max(weight * inverse * inverse, 1e-4)
        self.reduced[entering], self.states[entering], self.basis[row] = 0, BASIC, entering
        self.reduced[leaving], self.values[leaving] = -dual_step, bound
        self.states[leaving] = AT_LOW if bound == self.lows[leaving] else AT_HIGH
        factors.steps += 2 * self.pivot_row.size()
        return factors.update(column, self.size, row)
