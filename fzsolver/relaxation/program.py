"""The pool's loaded rows as a warm LP in HiGHS. Nothing that it returns is trusted until it is certified."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import is_true, spend
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.relaxation.pool import GOAL, OBJECTIVE, UNLOADED, Pool
from cython.cimports.fzsolver.relaxation.program import CUT_OFF, INFEASIBLE, SOLVED, UNDECIDED, Span
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

from fzsolver.reals.linearisation.highs import Highs

LARGEST_BOUND = cython.declare(cython.double, 1e18)
# A column with an infinite bound gets a cost that leans toward it by this share, so that no rounding error does.
LEAN = cython.declare(cython.double, 1e-11)
# A solve goes in slices, so that a stop request gets through.
WORK_PER_SLICE = cython.declare(i64, 40_000_000)
MOST_ITERATIONS_PER_ROW = cython.declare(i64, 50)
WORK_PER_RUN = cython.declare(i64, 8000)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def tamed(bound: cython.double, otherwise: cython.double) -> cython.double:
    return bound if fabs(bound) < LARGEST_BOUND else otherwise


class Program:
    """The LP minimises the objective row's sum, without the goal."""

    spans: vector[Span]
    is_enforced: vector[cython.char]
    multipliers: vector[cython.double]

    def __init__(self, pool: Pool) -> None:
        self.pool = pool
        self.highs = Highs(exacting=any([not pool.columns[index].is_integer for index in pool.active]))
        self.solves = self.iterations = self.iteration_limit = self.nonzeros = 0
        self.value = self.cutoff = INFINITY

    def reload(self) -> cython.bint:
        """Starts from the active columns and the loaded rows."""
        pool, objective = self.pool, self.pool.rows[OBJECTIVE]
        for index in range(pool.columns.size()):
            pool.columns[index].place = UNLOADED
        for place in range(pool.active.size()):
            pool.columns[pool.active[place]].place = place
        costs: vector[cython.double] = vector[cython.double](pool.active.size())
        for at in range(objective.start, objective.end):
            if pool.entries[at].column != GOAL:
                costs[pool.columns[pool.entries[at].column].place] = objective.scale * pool.entries[at].weight
        for place in range(pool.active.size()):
            column = cython.address(pool.columns[pool.active[place]])
            side: cython.int = (column.root_high == INFINITY) - (column.root_low == -INFINITY)
            costs[place] -= side * LEAN * (fabs(costs[place]) + (objective.norm > 0))
        self.spans.assign(pool.active.size(), Span(0, 0))
        self.is_enforced.clear()
        self.nonzeros = 0
        self.highs.start(list(costs))
        rows = pool.loaded
        pool.loaded.clear()
        return self.update_bounds() and self.load_rows(cython.address(rows))

    def load_rows(self, indices: cython.pointer[vector[cython.int]]) -> cython.bint:
        pool = self.pool
        lows, highs, starts = [], [], []
        places: list[int] = []
        weights = []
        for index in indices[0]:
            row = cython.address(pool.rows[index])
            row.place, row.age = pool.loaded.size(), 0
            pool.loaded.push_back(index)
            self.is_enforced.push_back(is_true(pool.store, row.guard))
            lows.append(tamed(row.scale * row.low, -INFINITY) if self.is_enforced.back() else -INFINITY)
            highs.append(tamed(row.scale * row.high, INFINITY) if self.is_enforced.back() else INFINITY)
            starts.append(len(places))
            for at in range(row.start, row.end):
                places.append(pool.columns[pool.entries[at].column].place)
                weights.append(row.scale * pool.entries[at].weight)
        self.nonzeros += len(places)
        if starts:
            self.highs.solver.addRows(len(starts), lows, highs, len(places), starts, places, weights)
        return spend(pool.store, WORK_PER_RUN + 30 * len(places) + 6 * self.nonzeros)

    def unload_rows(self, places: cython.pointer[vector[cython.int]]) -> cython.bint:
        """The places are in rising order."""
        pool = self.pool
        self.highs.solver.deleteRows(places.size(), places[0])
        for place in places[0]:
            row = cython.address(pool.rows[pool.loaded[place]])
            row.place, row.age = UNLOADED, 0
            self.nonzeros -= row.end - row.start
        kept: cython.size_t = 0
        for place in range(cython.cast(cython.int, pool.loaded.size())):
            if pool.rows[pool.loaded[place]].place != UNLOADED:
                pool.loaded[kept], self.is_enforced[kept] = pool.loaded[place], self.is_enforced[place]
                pool.rows[pool.loaded[kept]].place = kept
                kept += 1
        pool.loaded.resize(kept)
        self.is_enforced.resize(kept)
        return spend(pool.store, WORK_PER_RUN + 6 * self.nonzeros)

    def update_bounds(self) -> cython.bint:
        """Tells the LP of the bounds that the pool has last read, and of the rows whose guards have changed."""
        pool, solver = self.pool, self.highs.solver
        places, lows, highs = [], [], []
        for place in range(pool.active.size()):
            column = cython.address(pool.columns[pool.active[place]])
            if column.low != self.spans[place].low or column.high != self.spans[place].high:
                self.spans[place] = Span(column.low, column.high)
                places.append(place)
                lows.append(tamed(column.low, -INFINITY))
                highs.append(tamed(column.high, INFINITY))
        if len(places) == 1:
            solver.changeColBounds(places[0], lows[0], highs[0])
        elif places:
            solver.changeColsBounds(len(places), places, lows, highs)
        for place in range(pool.loaded.size()):
            row = cython.address(pool.rows[pool.loaded[place]])
            if is_true(pool.store, row.guard) != self.is_enforced[place]:
                self.is_enforced[place] = not self.is_enforced[place]
                low, high = tamed(row.scale * row.low, -INFINITY), tamed(row.scale * row.high, INFINITY)
                if not self.is_enforced[place]:
                    low, high = -INFINITY, INFINITY
                solver.changeRowBounds(place, low, high)
        objective = cython.address(pool.rows[OBJECTIVE])
        cutoff: cython.double = objective.scale * (objective.high - pool.columns[GOAL].low)
        # A little past the best that is wanted, so that the certificate has room for its rounding
        cutoff = tamed(cutoff + 1e-9 * fabs(cutoff) + 1e-7, INFINITY) if objective.norm > 0 else INFINITY
        if cutoff != self.cutoff:
            self.cutoff = cutoff
            solver.setOptionValue("objective_bound", cutoff)
        pool.store.work += 40 * len(places)
        return True

    def run(self, most_iterations: i64) -> cython.int:
        pool = self.pool
        size: i64 = pool.active.size() + pool.loaded.size()
        per_iteration: i64 = 300 + size // 2 + self.nonzeros // 4
        limit: i64 = min(most_iterations, max(20, WORK_PER_SLICE // per_iteration))
        if not limit <= self.iteration_limit <= 2 * limit:
            self.iteration_limit = limit
            self.highs.solver.setOptionValue("simplex_iteration_limit", limit)
        done: i64
        status = "limit"
        self.solves += 1
        while status == "limit" and most_iterations > 0:
            status, done = self.highs.run()
            most_iterations -= max(done, 1)
            self.iterations += done
            spend(pool.store, WORK_PER_RUN + 25 * size + 4 * self.nonzeros + done * per_iteration)
        if status in ("optimal", "cut off", "limit"):
            self.value = pool.rows[OBJECTIVE].high - self.highs.solver.getObjectiveValue() / pool.rows[OBJECTIVE].scale
        else:
            self.value = -INFINITY if status == "infeasible" else INFINITY
        return {"optimal": SOLVED, "cut off": CUT_OFF, "infeasible": INFEASIBLE}.get(status, UNDECIDED)

    def optimise(self) -> cython.int:
        """Leaves the multipliers, and if SOLVED the columns' values."""
        pool = self.pool
        outcome = self.run(100 + MOST_ITERATIONS_PER_ROW * (pool.loaded.size() + pool.active.size()))
        if outcome == UNDECIDED:
            return outcome
        if outcome == INFEASIBLE:
            self.multipliers = self.highs.ray()
        else:
            solution = self.highs.solver.getSolution()
            self.multipliers = solution.row_dual
            values: list[float] = solution.col_value if outcome == SOLVED else []
            for place in range(len(values)):
                pool.columns[pool.active[place]].value = values[place]
        if self.multipliers.size() != pool.loaded.size():
            return UNDECIDED
        for place in range(pool.loaded.size()):
            scale: cython.double = 1 if outcome == INFEASIBLE else pool.rows[OBJECTIVE].scale
            self.multipliers[place] *= -pool.rows[pool.loaded[place]].scale / scale
        return outcome

    def estimate(
        self, column: cython.int, low: cython.double, high: cython.double, most_iterations: cython.int
    ) -> cython.double:
        """About what the goal could reach with the column between these bounds."""
        place, value = self.pool.columns[column].place, self.value
        self.highs.solver.changeColBounds(place, tamed(low, -INFINITY), tamed(high, INFINITY))
        self.run(most_iterations)
        self.highs.solver.changeColBounds(
            place, tamed(self.spans[place].low, -INFINITY), tamed(self.spans[place].high, INFINITY)
        )
        value, self.value = self.value, value
        return value

    def basic_columns(self) -> list[int]:
        """By place in the basis: a column's place in the LP, or a negative number for a row's slack."""
        return self.highs.basic_variables()

    def read_tableau_row(self, place: cython.int, multipliers: cython.pointer[vector[cython.double]]) -> cython.bint:
        """The multipliers on the loaded rows that leave only one basic column."""
        multipliers.clear()
        for entry in self.highs.inverse_row(place):
            multipliers.push_back(
                cython.cast(cython.double, entry) * self.pool.rows[self.pool.loaded[multipliers.size()]].scale
            )
        return spend(self.pool.store, 2000 + 20 * multipliers.size())
