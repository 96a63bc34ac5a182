"""Finds the possible members of set variables declared as `var set of int`, as MiniZinc's own sometimes are."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.errors import InputError
from fzsolver.flatzinc import limits
from fzsolver.flatzinc.model import Constraint, Model, Ranges, Variable, variables_in


def universe(operand: Any) -> Ranges:
    if isinstance(operand, tuple):
        return Ranges.union([pair for each in operand for pair in universe(each).pairs])
    members: Ranges = operand.domain if isinstance(operand, Variable) else operand
    return members


def containments(constraint: Constraint) -> list[tuple[Any, Any]]:
    """Pairs of a set and of something whose members include that set's."""
    name, arguments = constraint.name, constraint.arguments
    if name in ("set_eq", "set_subset", "set_superset"):
        return [arguments] * (name != "set_superset") + [arguments[::-1]] * (name != "set_subset")
    if "set_element" in name:
        return [(arguments[2], arguments[1])]
    if name not in ("set_union", "set_intersect", "set_diff", "set_symdiff"):
        return []
    x, y, z = arguments
    return {
        "set_union": [(z, (x, y)), (x, z), (y, z)],
        "set_intersect": [(z, x), (z, y)],
        "set_diff": [(z, x), (x, (y, z))],
        "set_symdiff": [(z, (x, y)), (x, (y, z)), (y, (x, z))],
    }[name]


def bound_sets(model: Model, unbounded: list[Variable]) -> None:
    open_sets = set(unbounded)
    touching = [each for each in model.constraints if not open_sets.isdisjoint(variables_in(each.arguments))]
    pairs = [pair for constraint in touching for pair in containments(constraint)]
    while open_sets:
        count = len(open_sets)
        for inner, outer in pairs:
            if inner in open_sets and (members := inner.domain & universe(outer)).size <= limits.SET_MEMBERS:
                inner.domain = members
                open_sets.remove(inner)
        if len(open_sets) == count:
            name = next(each.name for each in unbounded if each in open_sets)
            raise InputError(f"the set variable '{name}' must have at most {limits.SET_MEMBERS:,} possible members")
