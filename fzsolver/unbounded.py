"""Shows that an objective is unbounded, by finding a direction in which a solution can move for ever.

Only variables whose constraints stay linear along the direction move. The direction is found by a small solve.
"""

from __future__ import annotations

from fractions import Fraction
from math import isinf, lcm

from fzsolver.flatzinc.model import FLOAT, INT, Constraint, Model, Ranges, Variable, variables_in
from fzsolver.hints import Any, Callable
from fzsolver.intervals.infinity import is_finite
from fzsolver.options import Options
from fzsolver.posting.builder import Inconsistent
from fzsolver.posting.problem import post_model
from fzsolver.search.driver import Driver
from fzsolver.search.tree import SOLUTION
from fzsolver.stop import Stop

LONGEST_STEP = 2**30
MOST_FAILURES = 1000
# Whether the left side may fall, and whether it may rise, without making the comparison false.
FREEDOMS = {"le": (True, False), "lt": (True, False), "ge": (False, True), "gt": (False, True)}


def is_endless(bound: Any) -> bool:
    return isinf(bound) if isinstance(bound, float) else not is_finite(bound)


def as_fraction(weight: Any) -> Fraction:
    """A float counts as the decimal that was written."""
    return Fraction(repr(max(-1e308, min(weight, 1e308))) if isinstance(weight, float) else weight)


def is_unbounded(model: Model, value_of: Callable[[Any], Any], stop: Stop) -> bool:
    directions = Model()
    directions.goal = "satisfy"
    steps: dict[Any, Variable] = {}
    for variable in model.variables:
        if variable.kind in (INT, FLOAT) and (is_endless(variable.domain.low) or is_endless(variable.domain.high)):
            low, high = min(variable.domain.pairs, key=lambda pair: not pair[0] <= value_of(variable) <= pair[1])
            domain = Ranges.between(-LONGEST_STEP if is_endless(low) else 0, LONGEST_STEP if is_endless(high) else 0)
            steps[variable] = directions.add_variable(variable.name, INT, domain)
    if model.objective not in steps:
        return False

    def require(name: str, terms: list[tuple[int, Any]], limit: int = 0) -> None:
        moving = [(as_fraction(weight), steps[operand]) for weight, operand in terms if operand in steps]
        scale = lcm(*[weight.denominator for weight, _ in moving])
        arguments = tuple([int(weight * scale) for weight, _ in moving]), tuple([step for _, step in moving]), limit
        directions.constraints.append(Constraint(name, arguments))

    require("int_lin_le", [(-1 if model.goal == "maximize" else 1, model.objective)], -1)
    for constraint in model.constraints:
        if not steps.keys().isdisjoint(variables_in(constraint.arguments)):
            for terms, may_fall, may_rise in linear_parts(constraint, value_of, steps):
                if not may_rise:
                    require("int_lin_le", terms)
                if not may_fall:
                    require("int_lin_ge", terms)
    return has_solution(directions, stop)


def linear_parts(constraint: Constraint, value_of: Callable[[Any], Any], moving: Any) -> list[tuple[Any, bool, bool]]:
    """Sums whose change keeps the constraint as it is, each with the ways in which it may change."""
    words, arguments = constraint.name.split("_"), constraint.arguments
    form = words.pop() if words[-1] in ("reif", "imp") else ""
    if words[0] in ("int", "float") and words[-1] in ("eq", "ne", *FREEDOMS):
        terms = list(zip(*arguments[:2])) if words[1] == "lin" else [(1, arguments[0]), (-1, arguments[1])]
        may_fall, may_rise = FREEDOMS.get(words[-1], (False, False))
        if form and not value_of(arguments[-1]):
            return [] if form == "imp" else [(terms, may_rise, may_fall)]
        return [(terms, may_fall, may_rise)]
    if constraint.name in ("int_plus", "float_plus"):
        return [(list(zip((1, 1, -1), arguments)), False, False)]
    if constraint.name == "int2float":
        return [(list(zip((1, -1), arguments)), False, False)]
    if constraint.name == "int_times":
        still, free = arguments[:2] if arguments[1] in moving else arguments[1::-1]
        return [([(1, still)], False, False), ([(value_of(still), free), (-1, arguments[2])], False, False)]
    return [([(1, variable)], False, False) for variable in variables_in(arguments)]


def has_solution(model: Model, stop: Stop) -> bool:
    try:
        driver = Driver(post_model(model, Options(), stop), False, lambda message: None)
    except Inconsistent:
        return False
    driver.tree.brancher = driver.in_order()
    return driver.tree.explore(MOST_FAILURES) == SOLUTION
