"""Shows that an objective is unbounded, by finding a direction in which a solution can move for ever.

Only variables whose constraints stay linear along the direction move.
"""

from __future__ import annotations

import sys
from fractions import Fraction
from math import inf

from fzsolver.common.stop import Stop
from fzsolver.common.type_names import Any, Callable
from fzsolver.flatzinc.model import FLOAT, INT, Constraint, Model, Variable, variables_in
from fzsolver.intervals.infinity import is_finite
from fzsolver.simplex.feasibility import is_feasible

MOST_STEPS = 1_000_000
NEARLY_ZERO = 1e-6
# Whether the left side may fall, and whether it may rise, without making the comparison false.
FREEDOMS = {"le": (True, False), "lt": (True, False), "ge": (False, True), "gt": (False, True)}
RISING = (
    "float_exp",
    "float_ln",
    "float_log2",
    "float_log10",
    "float_sqrt",
    "float_sinh",
    "float_asinh",
    "float_acosh",
)
EVEN = ("int_abs", "float_abs", "float_cosh")


def is_endless(bound: Any) -> bool:
    return abs(bound) >= sys.float_info.max if isinstance(bound, float) else not is_finite(bound)


def as_fraction(weight: Any) -> Fraction:
    """A float counts as the decimal that was written."""
    return Fraction(repr(max(-1e308, min(weight, 1e308))) if isinstance(weight, float) else weight)


def peel(model: Model) -> tuple[Any, int, list[Constraint]]:
    """Strips the functions that grow without end off the objective.

    Returns what is left, the way that it must go (zero for away from zero), and the other constraints.
    """
    objective, sign, constraints = model.objective, 1 if model.goal == "maximize" else -1, model.constraints
    while (
        sign > 0
        and isinstance(objective, Variable)
        and len(objective.domain.pairs) == 1
        and is_endless(objective.domain.high)
    ):
        uses = [each for each in constraints if objective in variables_in(each.arguments)]
        if len(uses) != 1 or uses[0].arguments[-1] is not objective or objective in uses[0].arguments[:-1]:
            break
        name, (argument, *rest) = uses[0].name, uses[0].arguments
        is_square = name in ("int_times", "float_times") and rest[0] is argument
        is_power = "_pow" in name and not isinstance(rest[0], Variable) and rest[0] > 0
        if name in EVEN or is_square or (is_power and rest[0] % 2 == 0):
            sign = 0
        elif not (name in RISING or is_power):
            break
        objective, constraints = argument, [each for each in constraints if each is not uses[0]]
    return objective, sign, constraints


def is_unbounded(model: Model, value_of: Callable[[Any], Any], stop: Stop) -> bool:
    """One factor of each product must stand still. The first ones are tried for that, and then the second ones."""
    has_products = any(constraint.name.endswith("_times") for constraint in model.constraints)
    return any(has_direction(model, value_of, factor, stop) for factor in range(1 + has_products))


def has_direction(model: Model, value_of: Callable[[Any], Any], still_factor: int, stop: Stop) -> bool:
    """A rational direction will do, since some multiple of it is whole."""
    steps: dict[Any, tuple[float, float]] = {}
    for variable in model.variables:
        if variable.kind in (INT, FLOAT) and (is_endless(variable.domain.low) or is_endless(variable.domain.high)):
            low, high = min(variable.domain.pairs, key=lambda pair: not pair[0] <= value_of(variable) <= pair[1])
            steps[variable] = -inf if is_endless(low) else 0, inf if is_endless(high) else 0
    objective, sign, constraints = peel(model)
    if objective not in steps:
        return False
    rows: dict[Any, Any] = {"gain": {objective: sign or (-1 if value_of(objective) < 0 else 1)}}
    limits = steps | {"gain": (1, inf)}
    for constraint in constraints:
        if not steps.keys().isdisjoint(variables_in(constraint.arguments)):
            for terms, may_fall, may_rise in linear_parts(constraint, value_of, steps, still_factor):
                name = f"row {len(rows)}"
                rows[name], limits[name] = {}, (-inf if may_fall else 0, inf if may_rise else 0)
                for weight, operand in terms:
                    if operand in steps:
                        rows[name][operand] = rows[name].get(operand, 0) + as_fraction(weight)
    return is_feasible(rows, limits, MOST_STEPS, stop)


def linear_parts(
    constraint: Constraint, value_of: Callable[[Any], Any], moving: Any, still_factor: int
) -> list[tuple[Any, bool, bool]]:
    """Sums whose change keeps the constraint as it is, each with the ways in which it may change."""
    words, arguments = constraint.name.split("_"), constraint.arguments
    form = words.pop() if words[-1] in ("reif", "imp") else ""
    if words[0] in ("int", "float") and words[-1] in ("eq", "ne", *FREEDOMS):
        terms = list(zip(*arguments[:2])) if words[1] == "lin" else [(1, arguments[0]), (-1, arguments[1])]
        may_fall, may_rise = FREEDOMS.get(words[-1], (False, False))
        holds = not form or value_of(arguments[-1])
        if words[-1] == ("ne" if holds else "eq"):
            total = sum([as_fraction(weight) * as_fraction(value_of(operand)) for weight, operand in terms])
            is_above = total > (as_fraction(arguments[2]) if words[1] == "lin" else 0)
            may_fall, may_rise = (not is_above, is_above) if holds else (is_above, not is_above)
        if not holds:
            return [] if form == "imp" else [(terms, may_rise, may_fall)]
        return [(terms, may_fall, may_rise)]
    if constraint.name in ("float_dom", "float_in"):
        ends = arguments[1] if words[1] == "dom" else arguments[1:]
        value = value_of(arguments[0])
        low, high = min(zip(ends[::2], ends[1::2]), key=lambda pair: not pair[0] <= value <= pair[1])
        return [([(1, arguments[0])], is_endless(low), is_endless(high))]
    if constraint.name in ("int_abs", "float_abs"):
        side = -1 if value_of(arguments[0]) < 0 else 1
        return [([(side, arguments[0]), (-1, arguments[1])], False, False), ([(1, arguments[1])], False, True)]
    if constraint.name in ("int_max", "float_max", "int_min", "float_min"):
        side = 1 if words[1] == "max" else -1
        taken, other = sorted(arguments[:2], key=lambda operand: -side * value_of(operand))
        return [([(1, taken), (-1, arguments[2])], False, False), ([(side, taken), (-side, other)], False, True)]
    if constraint.name == "float_div" and arguments[1] not in moving:
        return [([(value_of(arguments[1]), arguments[2]), (-1, arguments[0])], False, False)]
    if constraint.name in ("int_plus", "float_plus"):
        return [(list(zip((1, 1, -1), arguments)), False, False)]
    if constraint.name == "int2float":
        return [(list(zip((1, -1), arguments)), False, False)]
    if constraint.name in ("int_times", "float_times"):
        still, free = arguments[still_factor], arguments[1 - still_factor]
        if free not in moving:
            still, free = free, still
        if isinstance(still, Variable) and still.kind is FLOAT and abs(value_of(still)) < NEARLY_ZERO:
            # The tolerance may be all that keeps it from zero.
            return [([(1, each)], False, False) for each in variables_in(arguments)]
        return [([(1, still)], False, False), ([(value_of(still), free), (-1, arguments[2])], False, False)]
    return [([(1, variable)], False, False) for variable in variables_in(arguments)]
