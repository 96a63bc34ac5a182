"""Decides which variables follow from the others, and in which order."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import Constraint, Model, Variable, variables_in

# The place of the argument that the others determine
RESULTS = {
    **dict.fromkeys("array_int_maximum array_int_minimum fzsolver_bin_packing_load".split(), 0),
    **dict.fromkeys("bool2int int_abs int_negate bool_not bool_eq int_eq".split(), 1),
    **dict.fromkeys("int_plus int_minus int_times int_div int_mod int_max int_min int_pow_fixed".split(), 2),
    **dict.fromkeys("fzsolver_count fzsolver_count_variable fzsolver_cardinality fzsolver_inverse".split(), 2),
    "product": -1,
}


def results_of(constraint: Constraint) -> list[Variable]:
    name, arguments = constraint.name, constraint.arguments
    place = RESULTS.get(name, -1 if name.endswith(("_reif", "_imp", "_element", "_nonshifted")) else None)
    return [] if place is None else variables_in((arguments[place],))


def solvable_for(constraint: Constraint) -> list[Variable]:
    weights, operands, _ = constraint.arguments
    return [each for weight, each in zip(weights, operands) if abs(weight) == 1 and isinstance(each, Variable)]


def choose_definitions(model: Model, constraints: list[Constraint], searched: set[Variable]) -> dict[Any, Constraint]:
    """MiniZinc's word comes first. An equation that it leaves open defines its widest variable."""
    definitions: dict[Any, Constraint] = {}
    equations = []
    for constraint in constraints:
        if constraint.name != "int_lin_eq":
            for result in results_of(constraint):
                definitions.setdefault(result, constraint)
        elif constraint.defines not in definitions and constraint.defines in solvable_for(constraint):
            definitions[constraint.defines] = constraint
        else:
            equations.append(constraint)
    for equation in equations:
        free = [
            each
            for each in solvable_for(equation)
            if each is model.objective or (each not in searched and each.domain.size > 2)
        ]
        if free := [each for each in free if each not in definitions]:
            definitions[max(free, key=lambda each: (each is model.objective, each.domain.size))] = equation
    return definitions


def in_order(definitions: dict[Any, Constraint], searched: set[Variable]) -> list[Constraint]:
    """Each comes after those of its inputs. Where they form a cycle, one of them is taken out of `definitions`."""
    outputs: dict[Constraint, list[Variable]] = {}
    for variable, constraint in definitions.items():
        outputs.setdefault(constraint, []).append(variable)
    users: dict[Constraint, list[Constraint]] = {each: [] for each in outputs}
    waiting = {}
    for constraint, results in outputs.items():
        inputs = variables_in(constraint.arguments)
        for result in results:
            inputs.remove(result)
        sources = dict.fromkeys([definitions[each] for each in inputs if each in definitions])
        waiting[constraint] = len(sources)
        for source in sources:
            users[source].append(constraint)
    ready, ordered = [each for each, count in waiting.items() if count == 0], []
    victims = sorted(outputs, key=lambda each: (outputs[each][0] in searched, not outputs[each][0].introduced))
    while waiting:
        constraint = ready.pop() if ready else victims.pop()
        if (count := waiting.pop(constraint, None)) is None:
            continue
        if count == 0:
            ordered.append(constraint)
        for result in outputs[constraint] if count else ():
            del definitions[result]
        for user in users[constraint]:
            if user in waiting:
                waiting[user] -= 1
                ready += [user] * (waiting[user] == 0)
    return ordered
