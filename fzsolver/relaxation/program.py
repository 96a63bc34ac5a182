"""The pool's loaded rows as a warm, scaled LP. Nothing that it returns is trusted until it is certified."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import is_true
from cython.cimports.fzsolver.engine.types import TRUE
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.relaxation.pool import GOAL, OBJECTIVE, UNLOADED, Pool
from cython.cimports.fzsolver.simplex.dual import INFEASIBLE, SOLVED, UNDECIDED, DualSimplex
from cython.cimports.fzsolver.simplex.factors import Element
from cython.cimports.fzsolver.simplex.tableau import BASIC
from cython.cimports.libc.math import INFINITY, fabs, floor, log2, pow
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds
from fzsolver.common.type_names import TYPE_CHECKING

if TYPE_CHECKING:
    from fzsolver.simplex.rescue import Rescue

LARGEST_BOUND = cython.declare(cython.double, 1e15)
# A column with an infinite bound gets a cost that leans toward it by this share, so that no rounding error does.
LEAN = cython.declare(cython.double, 1e-11)
MOST_RESCUES = cython.declare(cython.int, 3)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def tamed(bound: cython.double, otherwise: cython.double) -> cython.double:
    return bound if fabs(bound) < LARGEST_BOUND else otherwise


class Program:
    """The LP minimises the objective row's sum, without the goal."""

    units: vector[cython.double]
    multipliers: vector[cython.double]

    def __init__(self, pool: Pool) -> None:
        self.pool = pool
        self.simplex = DualSimplex(pool.store, any([not pool.columns[index].is_integer for index in pool.active]))
        self.solves = self.rescues = 0
        self.value = self.cutoff = INFINITY
        self.has_guards = False
        self.choose_units()

    def iterations(self) -> int:
        return self.simplex.iterations

    def choose_units(self) -> cython.bint:
        """So that each column's weights lie around one. An integer's unit stays small, so that it can look whole."""
        pool = self.pool
        smallest: vector[cython.double] = vector[cython.double](pool.columns.size(), INFINITY)
        largest: vector[cython.double] = vector[cython.double](pool.columns.size())
        for index in range(1, pool.rows.size()):
            for at in range(pool.rows[index].start, pool.rows[index].end):
                column, size = pool.entries[at].column, fabs(pool.entries[at].weight) * pool.rows[index].scale
                smallest[column], largest[column] = min(smallest[column], size), max(largest[column], size)
        for index in range(pool.columns.size()):
            exponent: cython.double = (
                -floor((log2(smallest[index]) + log2(largest[index])) / 2 + 0.5) if largest[index] > 0 else 0
            )
            self.units.push_back(pow(2, max(-20.0, min(exponent, 2.0 if pool.columns[index].is_integer else 20.0))))
        return True

    def reload(self) -> cython.bint:
        """Starts from the active columns and the loaded rows."""
        pool, objective = self.pool, self.pool.rows[OBJECTIVE]
        for index in range(pool.columns.size()):
            pool.columns[index].place = UNLOADED
        for place in range(pool.active.size()):
            pool.columns[pool.active[place]].place = place
        costs: vector[cython.double] = vector[cython.double](pool.active.size())
        for at in range(objective.start, objective.end):
            entry = pool.entries[at]
            if entry.column != GOAL:
                costs[pool.columns[entry.column].place] = objective.scale * entry.weight * self.units[entry.column]
        for place in range(pool.active.size()):
            column = cython.address(pool.columns[pool.active[place]])
            side: cython.int = (column.root_high > LARGEST_BOUND) - (column.root_low < -LARGEST_BOUND)
            costs[place] -= side * LEAN * (fabs(costs[place]) + (objective.norm > 0))
        self.simplex.reset(cython.address(costs))
        self.rescue: Rescue | None = None
        rows = pool.loaded
        pool.loaded.clear()
        return self.load_rows(cython.address(rows))

    def load_rows(self, indices: cython.pointer[vector[cython.int]]) -> cython.bint:
        pool = self.pool
        elements: vector[Element] = vector[Element]()
        for index in indices[0]:
            row = cython.address(pool.rows[index])
            row.place, row.age = pool.loaded.size(), 0
            pool.loaded.push_back(index)
            elements.clear()
            for at in range(row.start, row.end):
                entry = pool.entries[at]
                elements.push_back(
                    Element(row.scale * entry.weight * self.units[entry.column], pool.columns[entry.column].place)
                )
            self.simplex.add_row(
                cython.address(elements), tamed(row.scale * row.low, -INFINITY), tamed(row.scale * row.high, INFINITY)
            )
            self.has_guards |= row.guard != TRUE
            pool.store.work += 10 + 2 * elements.size()
        return True

    def unload_rows(self, places: cython.pointer[vector[cython.int]]) -> cython.bint:
        """Each must be slack."""
        pool = self.pool
        self.simplex.remove_rows(places)
        for place in places[0]:
            pool.rows[pool.loaded[place]].place, pool.rows[pool.loaded[place]].age = UNLOADED, 0
        kept: cython.size_t = 0
        for at in range(pool.loaded.size()):
            if pool.rows[pool.loaded[at]].place != UNLOADED:
                pool.loaded[kept] = pool.loaded[at]
                pool.rows[pool.loaded[kept]].place = kept
                self.multipliers[kept] = self.multipliers[at]
                kept += 1
        pool.loaded.resize(kept)
        self.multipliers.resize(kept)
        return True

    def is_slack(self, place: cython.int) -> cython.bint:
        return self.simplex.states[self.simplex.count + place] == BASIC

    def update_bounds(self) -> cython.bint:
        """Tells the LP of the bounds that the pool has last read, and of which guards hold."""
        pool, simplex = self.pool, self.simplex
        for place in range(pool.active.size()):
            index = pool.active[place]
            simplex.lows[place] = tamed(pool.columns[index].low, -INFINITY) / self.units[index]
            simplex.highs[place] = tamed(pool.columns[index].high, INFINITY) / self.units[index]
        for place in range(pool.loaded.size() if self.has_guards else 0):
            row = cython.address(pool.rows[pool.loaded[place]])
            if is_true(pool.store, row.guard):
                simplex.bound_row(place, tamed(row.scale * row.low, -INFINITY), tamed(row.scale * row.high, INFINITY))
            else:
                simplex.bound_row(place, -INFINITY, INFINITY)
        objective = cython.address(pool.rows[OBJECTIVE])
        cutoff: cython.double = objective.scale * (objective.high - pool.columns[GOAL].low)
        # A little past the best that is wanted, so that the certificate has room for its rounding
        self.cutoff = tamed(cutoff + 1e-9 * fabs(cutoff) + 1e-6, INFINITY) if objective.norm > 0 else INFINITY
        pool.store.work += pool.active.size() >> 1
        return True

    def as_goal(self, objective: cython.double) -> cython.double:
        return self.pool.rows[OBJECTIVE].high - objective / self.pool.rows[OBJECTIVE].scale

    def limit_work(self, limit: i64) -> None:
        """Once the store has done this much, solves end undecided. The next one goes on from there."""
        self.simplex.work_limit = limit

    def is_out_of_work(self) -> bool:
        return self.pool.store.work > self.simplex.work_limit

    def optimise(self) -> cython.int:
        """Leaves the multipliers, and if SOLVED the columns' values."""
        pool, simplex = self.pool, self.simplex
        is_first: cython.bint = self.solves == 0
        limit: i64 = 1000 + 10 * (simplex.count + simplex.size)
        self.solves += 1
        is_large: cython.bint = is_first and simplex.size > thresholds.MOST_ROWS_FROM_COLD
        outcome: cython.int = UNDECIDED if is_large or self.rescue is not None else simplex.solve(limit, self.cutoff)
        if outcome == UNDECIDED and pool.store.level == 0:
            has_failed: cython.bint = simplex.far_count == 0 and not self.is_out_of_work()
            if self.rescue is None and self.rescues < MOST_RESCUES and (is_large or has_failed):
                from fzsolver.simplex.rescue import Rescue

                self.rescue, self.rescues = Rescue(simplex), self.rescues + 1
            if self.rescue is not None and self.rescue.advance(simplex):
                self.rescue = None
                outcome = simplex.solve(limit, self.cutoff)
        self.value = (
            INFINITY
            if outcome == UNDECIDED
            else -INFINITY
            if outcome == INFEASIBLE
            else self.as_goal(simplex.objective)
        )
        self.multipliers.resize(pool.loaded.size())
        scale: cython.double = 1 if outcome == INFEASIBLE else pool.rows[OBJECTIVE].scale
        for place in range(pool.loaded.size() if outcome != UNDECIDED else 0):
            dual = simplex.duals[place]
            self.multipliers[place] = -dual * pool.rows[pool.loaded[place]].scale / scale if fabs(dual) > 1e-14 else 0.0
        for place in range(pool.active.size() if outcome == SOLVED else 0):
            pool.columns[pool.active[place]].value = simplex.values[place] * self.units[pool.active[place]]
        return outcome

    def estimate(
        self, column: cython.int, low: cython.double, high: cython.double, most_iterations: cython.int
    ) -> cython.double:
        """About what the goal could reach with the column between these bounds."""
        unit = self.units[column]
        self.solves += 1
        if not self.simplex.is_factored:
            self.simplex.costs = self.simplex.true_costs
        return self.as_goal(
            self.simplex.trial(
                self.pool.columns[column].place,
                tamed(low, -INFINITY) / unit,
                tamed(high, INFINITY) / unit,
                most_iterations,
                self.cutoff,
            )
        )

    def basic_columns(self) -> list[int]:
        """By place in the basis: a column's place in the LP, or -1 for a row's slack."""
        if not self.simplex.is_factored:
            self.simplex.refactor()
        return [variable if variable < self.simplex.count else -1 for variable in self.simplex.basis]

    def read_tableau_row(self, place: cython.int, multipliers: cython.pointer[vector[cython.double]]) -> cython.bint:
        """The multipliers on the loaded rows that leave only one basic column, with the weight one."""
        self.simplex.read_inverse_row(place)
        unit = self.units[self.pool.active[self.simplex.basis[place]]]
        multipliers.clear()
        for at in range(self.pool.loaded.size()):
            multipliers.push_back(self.simplex.inverse_row[at] * self.pool.rows[self.pool.loaded[at]].scale * unit)
        return True
