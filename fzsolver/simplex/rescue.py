"""Has HiGHS find a basis, for a large program from a cold start or for one on which our own method has failed."""

from __future__ import annotations

import cython  # noqa: F401
import highspy
from cython.cimports.fzsolver.engine.store import spend
from cython.cimports.fzsolver.simplex.dual import DualSimplex
from cython.cimports.fzsolver.simplex.tableau import AT_HIGH, AT_LOW, BASIC

from fzsolver.simplex.highs import Highs

# A solve goes in slices, so that a stop request gets through.
WORK_PER_SLICE = 20_000_000
MOST_ITERATIONS_PER_ROW = 50


class Rescue:
    def __init__(self, simplex: DualSimplex) -> None:
        self.highs, count = Highs(), simplex.count
        lows, highs, starts = list(simplex.lows), list(simplex.highs), []
        places: list[int] = []
        weights = []
        for row in range(simplex.size):
            starts.append(len(places))
            for element in simplex.rows[row]:
                places.append(element.index)
                weights.append(-element.value)
        solver = self.highs.solver
        solver.addVars(count, lows[:count], highs[:count])
        solver.changeColsCost(count, range(count), list(simplex.true_costs)[:count])
        solver.addRows(simplex.size, lows[count:], highs[count:], len(places), starts, places, weights)
        self.per_slice, self.per_iteration = 50_000 + len(places), 1000 + (count + len(places)) // 20
        solver.setOptionValue("simplex_iteration_limit", max(200, WORK_PER_SLICE // self.per_iteration))
        self.iterations_left = MOST_ITERATIONS_PER_ROW * (count + simplex.size)

    def advance(self, simplex: DualSimplex) -> bool:
        """Returns False if it has paused at the simplex's limit on work."""
        status = "limit"
        while status == "limit" and self.iterations_left >= 0:
            if simplex.store.work > simplex.work_limit:
                return False
            status, done = self.highs.run()
            self.iterations_left -= max(done, 1)
            spend(simplex.store, self.per_slice + done * self.per_iteration)
        basis, kinds = self.highs.solver.getBasis(), highspy.HighsBasisStatus
        states = [
            {kinds.kBasic: BASIC, kinds.kUpper: AT_HIGH}.get(each, AT_LOW)
            for each in (*basis.col_status, *basis.row_status)
        ]
        if basis.valid and len(states) == simplex.count + simplex.size and states.count(BASIC) == simplex.size:
            simplex.states, simplex.is_factored = states, False
            simplex.basis = [variable for variable, state in enumerate(states) if state == BASIC]
            simplex.edge_weights.assign(len(states), 1)
        return True
