"""Redundant propagators for the globals that a model writes out. They may be added at the root during search."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.engine.constants import COSTLY, FALSE, TRUE
from fzsolver.flatzinc.model import Variable
from fzsolver.posting.builder import Builder
from fzsolver.posting.late.objective import bound_completions
from fzsolver.presolve.cliques import distinct_sets, machines
from fzsolver.presolve.parities import parity_rows

# A key of `Builder.shared`
LARGEST_CLIQUE = "largest clique"
# Hall intervals pay on a clique that fills this share of its values, or that is nearly the largest.
CROWDED, NEARLY_LARGEST = 0.8, 0.9
MOST_CLIQUES = 200
MOST_MATRIX_BITS = 4_000_000


def post_recognised(builder: Builder, sign: int) -> None:
    builder.engine.spend(100 * len(builder.model.constraints))
    post_distinct(builder)
    found = machines(builder.model, builder.engine.spend)[:MOST_CLIQUES]
    post_machines(builder, found)
    bound_completions(builder, sign, found + given_machines(builder))
    post_parities(builder)


def post_distinct(builder: Builder) -> None:
    cliques = distinct_sets(builder.model, builder.engine.spend)
    for clique in cliques[:MOST_CLIQUES]:
        builder.shared.setdefault(LARGEST_CLIQUE, clique)
        span = max(map(builder.upper, clique)) - min(map(builder.lower, clique)) + 1
        if not any(map(builder.is_wide, clique)) and len(clique) >= min(
            CROWDED * span, NEARLY_LARGEST * len(cliques[0])
        ):
            from fzsolver.propagators.hall_intervals import HallIntervals

            builder.add(HallIntervals(list(map(builder.term, clique))))
    for constraint in builder.model.constraints if cliques else ():
        if constraint.name == "array_int_maximum" and set(cliques[0]) <= set(constraint.arguments[1]):
            least = min(map(builder.lower, cliques[0])) + len(cliques[0]) - 1
            builder.implies(TRUE, builder.at_least(constraint.arguments[0], least))


def given_machines(builder: Builder) -> list[dict[Variable, int]]:
    return [
        {
            start: builder.lower(duration)
            for start, duration, present in zip(*each.arguments[:3])
            if isinstance(start, Variable) and builder.lower(duration) > 0 < builder.lower(present)
        }
        for each in builder.model.constraints
        if each.name == "fzsolver_disjunctive"
    ]


def post_machines(builder: Builder, found: list[dict[Variable, int]]) -> None:
    for durations in found:
        from fzsolver.posting.scheduling import Task, add_propagator, fits_propagators
        from fzsolver.propagators.scheduling.edge_finding import EdgeFinding

        tasks = [Task(start, duration, 1, TRUE) for start, duration in durations.items()]
        if fits_propagators(builder, tasks, 1):
            add_propagator(builder, EdgeFinding, tasks, 1, COSTLY)


def post_parities(builder: Builder) -> None:
    rows = parity_rows(builder.model)
    if sum([len(row) > thresholds.SHORT_PARITY for row in rows]) < 2 or len(rows) ** 2 > MOST_MATRIX_BITS:
        return
    if any([isinstance(each, Variable) and builder.is_wide(each) for row in rows for each in row]):
        return
    from fzsolver.propagators.parity import Parities

    literals = [
        [builder.at_least(each, 1) if isinstance(each, Variable) else (FALSE, TRUE)[each % 2] for each in row]
        for row in rows
    ]
    if len(rows) * len({each >> 1 for row in literals for each in row}) <= MOST_MATRIX_BITS:
        builder.add(Parities(literals))
