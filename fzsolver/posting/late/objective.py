"""The objective as a sum, and bounds on parts of it."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import Variable
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import Sum

LARGEST_TERM = 2**40
MOST_TERMS = 20_000
LARGEST_TIME = 2**28
MOST_TASKS = 200
# The operand times its sign is the cost
Term = tuple[Variable, int]


def as_sum(builder: Builder, sign: int) -> tuple[dict[Term, int], int] | None:
    """The cost, which is `-sign * objective`, as positive weights on terms and a constant."""
    model = builder.model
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
    objective = builder.model.objective
    terms = as_sum(builder, sign) if machines and isinstance(objective, Variable) and objective.kind == "int" else None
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
        operands = objective, *totals, *[variable for variable, _ in weights]
        factors = sign, *[1] * len(totals), *[side * weight for (_, side), weight in weights.items()]
        Sum(builder, factors, operands).at_most(TRUE, -constant)


def bound_completion(builder: Builder, tasks: list[tuple[Variable, int, int]]) -> Variable:
    """Returns the weighted sum of the starts."""
    from fractions import Fraction

    from fzsolver.propagators.scheduling.completion import WeightedCompletion

    tasks.sort(key=lambda task: Fraction(task[1], task[2]))
    starts, _, weights = zip(*tasks)
    low, high = [sum([weight * end(start) for start, _, weight in tasks]) for end in (builder.lower, builder.upper)]
    total, witness = builder.new_integer(low, high), builder.store.witness
    views = [(builder.view(start), duration, weight) for start, duration, weight in tasks]
    if witness is not None and None not in (values := [witness.value(view) for view, _, _ in views]):
        witness.define_view(builder.view(total), sum([weight * value for weight, value in zip(weights, values)]))
    Sum(builder, weights, starts).add(-1, total).equal(TRUE, 0)
    builder.add(WeightedCompletion(views, builder.view(total)))
    return total
