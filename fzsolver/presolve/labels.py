"""Finds the variables whose values are mere labels, such as colours or bins, which only ever meet in equalities."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import INT, Constraint, Model, Variable, variables_in
from fzsolver.presolve.cliques import UNIT_PAIRS

MOST_LABELS = 1000
# The place of the array of labels
ARRAYS = {
    **dict.fromkeys(
        "fzn_all_different_int fzsolver_count fzsolver_cardinality fzsolver_cardinality_between".split(), 0
    ),
    **{"fzsolver_nvalue": 1, "fzsolver_bin_packing_load": 2},
}


def compared(constraint: Constraint) -> tuple[Any, ...]:
    """The operands that the constraint treats only as labels."""
    name, arguments = constraint.name.removesuffix("_reif").removesuffix("_imp"), constraint.arguments
    if name in ("int_eq", "int_ne"):
        return tuple(arguments[:2])
    if name in ("int_lin_eq", "int_lin_ne") and arguments[0] in UNIT_PAIRS and arguments[2] == 0:
        return tuple(arguments[1])
    return tuple(arguments[ARRAYS[name]]) if name in ARRAYS else ()


def label_classes(model: Model, constraints: list[Constraint]) -> dict[Variable, Variable]:
    """Each such variable, with the leader of those that share its labels."""
    leaders: dict[Variable, Variable] = {}

    def leader_of(variable: Variable) -> Variable:
        while (above := leaders.setdefault(variable, variable)) is not variable:
            leaders[variable], variable = leaders[above], above
        return variable

    numbers = set(variables_in((model.objective,)))
    for constraint in constraints:
        labels, everyone = variables_in(compared(constraint)), variables_in(constraint.arguments)
        for label in labels:
            leaders[leader_of(label)] = leader_of(labels[0])
        if len(everyone) > len(labels):
            others = constraint.arguments if not labels else without(constraint.arguments, compared(constraint))
            numbers.update(variables_in(others))
    spoilt = {
        leader_of(each)
        for each in list(leaders)
        if each in numbers
        or each.kind is not INT
        or each.domain != leader_of(each).domain
        or not 1 < each.domain.size <= MOST_LABELS
    }
    return {each: leader_of(each) for each in list(leaders) if leader_of(each) not in spoilt}


def without(arguments: tuple[Any, ...], labels: tuple[Any, ...]) -> tuple[Any, ...]:
    if labels in arguments:
        at = arguments.index(labels)
        return arguments[:at] + arguments[at + 1 :]
    return arguments[2:]


def counting_maximum(model: Model, constraints: list[Constraint]) -> Constraint | None:
    """The objective's definition, if that only asks for few labels: `minimize max(labels)`, which are all alike.

    Numbering the labels by first use then spoils no solution, so they count as interchangeable.
    """
    objective = model.objective
    uses = (
        [each for each in constraints if objective in variables_in(each.arguments)] if model.goal == "minimize" else []
    )
    if len(uses) != 1 or uses[0].name != "array_int_maximum" or uses[0].arguments[0] is not objective:
        return None
    others, labels = [each for each in constraints if each is not uses[0]], set(uses[0].arguments[1])
    classes = label_classes(model, others)
    leaders = {classes.get(each) for each in labels}
    if len(leaders) != 1 or None in leaders or labels != {each for each in classes if classes[each] in leaders}:
        return None
    domain = next(iter(labels)).domain
    if len(objective.domain.pairs) != 1 or objective.domain.low > domain.low:
        return None
    for constraint in others:
        operands = compared(constraint)
        names_values = constraint.name in ARRAYS and constraint.name not in ("fzn_all_different_int", "fzsolver_nvalue")
        if not labels.isdisjoint(operands) and (names_values or not labels.issuperset(operands)):
            return None
    return uses[0]
