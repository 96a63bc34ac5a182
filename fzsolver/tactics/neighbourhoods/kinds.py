"""The kinds of neighbourhood that suit a model: what is kept of the best solution, and how the rest is picked."""

from __future__ import annotations

from fzsolver.flatzinc.model import Variable, variables_in
from fzsolver.posting.late.objective import as_sum
from fzsolver.posting.sizes import ORDERS
from fzsolver.tactics.neighbourhoods.choice import (
    ALONG_ROUTES,
    AROUND_COSTS,
    CONNECTED,
    CONSECUTIVE,
    SCATTERED,
    SIMILAR_VALUES,
    Neighbourhoods,
)
from fzsolver.tactics.tactic import Arena

# What is kept, and how the rest is picked
Recipe = tuple[Neighbourhoods, int]
FEWEST_MEMBERS = 6
MOST_ARRAYS = 3
MOST_ORDERS = 50_000


def special_ways(arena: Arena, everything: Neighbourhoods, decisions: list[Variable]) -> list[Recipe]:
    arena.builder.engine.spend(100 * len(arena.builder.model.constraints))
    ways = around_costs(arena, everything) + on_ones(arena, decisions) + on_orders(arena) + on_routes(arena)
    return [way for way in ways + on_arrays(arena, decisions) if way[0].size() >= FEWEST_MEMBERS]


def over(arena: Arena, variables: list[Variable]) -> Neighbourhoods:
    return Neighbourhoods(arena.builder, variables, arena.activity, arena.random)


def around_costs(arena: Arena, everything: Neighbourhoods) -> list[Recipe]:
    terms = as_sum(arena.builder, arena.sign)
    for variable, sign in terms[0] if terms else ():
        everything.add_cost(variable, sign)
    return [(everything, AROUND_COSTS)] if terms else []


def on_ones(arena: Arena, decisions: list[Variable]) -> list[Recipe]:
    """Where most Booleans are false, only the true ones say what a solution is."""
    switches = [each for each in decisions if arena.builder.is_binary(each)]
    if 2 * len(switches) <= len(decisions):
        return []
    ones = over(arena, switches)
    ones.keeps_ones = True
    return [(ones, SCATTERED), (ones, CONNECTED)]


def on_orders(arena: Arena) -> list[Recipe]:
    """Tasks keep their order, and not their times."""
    builder = arena.builder
    orders = list(builder.shared.get(ORDERS, ()))
    for constraint in builder.model.constraints:
        if constraint.name in ("int_lin_le_reif", "int_lin_le_imp") and len(constraint.arguments[0]) in (2, 3):
            weights, operands, _, result = constraint.arguments
            sides = [[each for weight, each in zip(weights, operands) if weight == sign] for sign in (1, -1)]
            if all(sides):
                orders.append((builder.literal(result), *[max(side, key=builder.upper) for side in sides]))
    orders = [each for each in orders if isinstance(each[1], Variable) and isinstance(each[2], Variable)]
    tasks = sorted({task for _, *pair in orders for task in pair}, key=lambda each: each.index)
    if not len(tasks) < len(orders) <= MOST_ORDERS:
        return []
    timed = over(arena, tasks)
    for order in orders:
        timed.add_order(*order)
    return [(timed, kind) for kind in (SCATTERED, CONSECUTIVE, SIMILAR_VALUES)]


def on_routes(arena: Arena) -> list[Recipe]:
    names = "fzsolver_circuit", "fzsolver_subcircuit"
    tours = [each.arguments for each in arena.builder.model.constraints if each.name in names]
    if not 1 <= len(tours) <= 2:
        return []
    routes = over(arena, variables_in(tours[0][0]))
    routes.follow(*tours[0])
    return [(routes, SCATTERED), (routes, ALONG_ROUTES)]


def on_arrays(arena: Arena, decisions: list[Variable]) -> list[Recipe]:
    """One array often determines the others, and keeping parts of those only gets in the way."""
    known = set(decisions)
    arrays = [
        [each for each in variables_in((output.value,)) if each in known] for output in arena.builder.model.outputs
    ]
    arrays = [each for each in arrays if FEWEST_MEMBERS <= len(each) < 0.9 * len(known)]
    return [
        (part, kind)
        for each in arrays[:MOST_ARRAYS]
        for part in [over(arena, each)]
        for kind in (SCATTERED, CONSECUTIVE)
    ]
