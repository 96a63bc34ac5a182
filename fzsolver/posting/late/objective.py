"""The objective as a sum, and bounds on parts of it."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import FLOAT, Variable
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import Sum

LARGEST_TERM = 2**40
MOST_TERMS = 20_000
LARGEST_TIME = 2**28
MOST_TASKS = 200
# The operand times its sign is the cost
Term = tuple[Variable, int]
# Positive weights on terms, and a constant
CostSum = tuple[dict[Term, int], int]


def as_sum(builder: Builder, sign: int) -> CostSum | None:
    """The cost is `-sign * objective`."""
    model = builder.model
    if not isinstance(model.objective, Variable) or model.objective.kind is FLOAT:
        return None
    equations: dict[Any, Any] = {}
    for constraint in model.constraints:
        if constraint.name == "int_lin_eq" and not constraint.redundant:
            is_objective = model.objective in constraint.arguments[1] and model.objective not in equations
            equations.setdefault(model.objective if is_objective else constraint.defines, constraint.arguments)
    weights, constant = {model.objective: -sign}, 0
    pending = [model.objective]
    for variable in pending:
        coefficients, operands, total = equations.pop(variable, ((), (), 0))
        own = sum([weight for weight, operand in zip(coefficients, operands) if operand is variable])
        is_large = len(weights) + len(operands) > MOST_TERMS
        if (
            abs(own) != 1
            or variable not in weights
            or is_large
            or (variable is not model.objective and len(operands) < 4)
        ):
            continue
        scale = weights.pop(variable) * own
        constant += scale * total
        for weight, operand in zip(coefficients, operands):
            if not isinstance(operand, Variable):
                constant -= scale * weight * operand
            elif operand is not variable:
                weights[operand] = weights.get(operand, 0) - scale * weight
                pending.append(operand)
    terms = {(each, 1 if weight > 0 else -1): abs(weight) for each, weight in weights.items() if weight}
    is_small = all(max(-builder.lower(each), builder.upper(each)) < LARGEST_TERM for each, _ in terms)
    return (terms, constant) if len(terms) > 2 and is_small else None


def bound_completions(builder: Builder, sign: int, machines: list[dict[Variable, int]]) -> None:
    """Each machine is some starts with their durations."""
    terms = as_sum(builder, sign) if machines else None
    if terms is None:
        return
    weights, constant = terms
    totals = []
    for durations in machines:
        tasks = [(start, duration, weights[start, 1]) for start, duration in durations.items() if (start, 1) in weights]
        numbers = [abs(each) for start, *rest in tasks for each in (builder.lower(start), builder.upper(start), *rest)]
        if 2 < len(tasks) <= MOST_TASKS and sum(numbers) < LARGEST_TIME and not any(map(builder.is_wide, durations)):
            totals.append(bound_completion(builder, tasks))
            for start, _, _ in tasks:
                del weights[start, 1]
    if totals:
        bound_objective(builder, sign, weights | {(total, 1): 1 for total in totals}, constant)


def bound_objective(builder: Builder, sign: int, weights: dict[Term, int], constant: int) -> None:
    """The cost is at least this sum."""
    operands = builder.model.objective, *[variable for variable, _ in weights]
    factors = sign, *[side * weight for (_, side), weight in weights.items()]
    Sum(builder, factors, operands).at_most(TRUE, -constant)


def new_sum(builder: Builder, weights: dict[Term, int], low: int, high: int) -> Variable:
    total, witness = builder.new_integer(low, high), builder.store.witness
    factors = tuple([sign * weight for (_, sign), weight in weights.items()])
    operands = tuple([variable for variable, _ in weights])
    if witness is not None and None not in (values := [known_value(builder, each) for each in operands]):
        witness.define_view(builder.view(total), sum([factor * value for factor, value in zip(factors, values)]))
    Sum(builder, factors, operands).add(-1, total).equal(TRUE, 0)
    return total


def known_value(builder: Builder, variable: Variable) -> Any:
    """An integer's value in the witness, or None."""
    if builder.is_binary(variable):
        return builder.store.witness.truth(builder.literal(variable))
    view, offset = builder.term(variable)
    value = builder.store.witness.value(view)
    return None if value is None else value + offset


def bound_completion(builder: Builder, tasks: list[tuple[Variable, int, int]]) -> Variable:
    """Returns the weighted sum of the starts."""
    from fractions import Fraction

    from fzsolver.propagators.scheduling.completion import WeightedCompletion

    tasks.sort(key=lambda task: Fraction(task[1], task[2]))
    low, high = [sum([weight * end(start) for start, _, weight in tasks]) for end in (builder.lower, builder.upper)]
    total = new_sum(builder, {(start, 1): weight for start, _, weight in tasks}, low, high)
    views = [(builder.view(start), duration, weight) for start, duration, weight in tasks]
    builder.add(WeightedCompletion(views, builder.view(total)))
    return total
