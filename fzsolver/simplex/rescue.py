"""Has HiGHS find a basis, for a large program from a cold start or for one on which our own method has failed."""

from __future__ import annotations

import cython
import highspy
from cython.cimports.fzsolver.engine.store import spend
from cython.cimports.fzsolver.simplex.dual import DualSimplex
from cython.cimports.fzsolver.simplex.tableau import AT_HIGH, AT_LOW, BASIC

from fzsolver.simplex.highs import Highs

# A solve goes in slices, so that a stop request gets through.
WORK_PER_SLICE = 20_000_000
MOST_ITERATIONS_PER_ROW = 50


def take_basis_from_highs(simplex: DualSimplex) -> None:
    highs, count = Highs(), simplex.count
    lows, highs_, starts = list(simplex.lows), list(simplex.highs), []
    places: list[int] = []
    weights = []
    for row in range(simplex.size):
        starts.append(len(places))
        for element in simplex.rows[row]:
            places.append(element.index)
            weights.append(-element.value)
    solver = highs.solver
    solver.addVars(count, lows[:count], highs_[:count])
    solver.changeColsCost(count, range(count), list(simplex.true_costs)[:count])
    solver.addRows(simplex.size, lows[count:], highs_[count:], len(places), starts, places, weights)
    per_iteration: cython.longlong = 1000 + (count + len(places)) // 20
    solver.setOptionValue("simplex_iteration_limit", max(200, WORK_PER_SLICE // per_iteration))
    status, iterations = "limit", 0
    while status == "limit" and iterations <= MOST_ITERATIONS_PER_ROW * (count + simplex.size):
        status, done = highs.run()
        iterations += max(done, 1)
        spend(simplex.store, 50_000 + len(places) + done * per_iteration)
    basis, kinds = solver.getBasis(), highspy.HighsBasisStatus
    states = [
        {kinds.kBasic: BASIC, kinds.kUpper: AT_HIGH}.get(each, AT_LOW)
        for each in (*basis.col_status, *basis.row_status)
    ]
    if basis.valid and len(states) == count + simplex.size and states.count(BASIC) == simplex.size:
        simplex.states, simplex.is_factored = states, False
        simplex.basis = [variable for variable, state in enumerate(states) if state == BASIC]
        simplex.edge_weights.assign(len(states), 1)
