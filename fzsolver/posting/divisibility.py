"""Finds the systems of equations on huge domains in which a divisibility conflict could hide."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.posting.builder import Builder


def guard_equations(builder: Builder, equations: list[Any]) -> None:
    """Each equation is `(condition, {view: weight}, {literal: weight}, total, its huge views)`."""
    for system in connected(equations):
        for part in (
            [system] if len(system) <= thresholds.MOST_LATTICE_EQUATIONS else [[equation] for equation in system]
        ):
            if could_conflict(part):
                from fzsolver.propagators.linear.lattice import Lattice

                builder.add(Lattice(builder.exact, [on_views(builder, *equation[:4]) for equation in part]))


def on_views(builder: Builder, condition: int, views: Any, literals: Any, total: Any) -> Any:
    flags = {builder.view(builder.as_variable(literal)): weight for literal, weight in literals.items()}
    return condition, views | flags, total


def connected(equations: list[Any]) -> list[list[Any]]:
    by_view: dict[int, list[int]] = {}
    for index, equation in enumerate(equations):
        for view in equation[4]:
            by_view.setdefault(view, []).append(index)
    systems, seen = [], set()
    for start in range(len(equations)):
        members = [] if start in seen else [start]
        seen.add(start)
        for index in members:
            for other in [other for view in equations[index][4] for other in by_view.pop(view, [])]:
                if other not in seen:
                    seen.add(other)
                    members.append(other)
        systems += [[equations[index] for index in members]] if members else []
    return systems


def could_conflict(system: list[Any]) -> bool:
    """Not if each equation in turn has a huge variable of its own with weight one, and at most one with another."""
    remaining = list(system)
    while remaining:
        for equation in remaining:
            _, weights, _, _, huge = equation
            units = {view for view in huge if abs(weights[view]) == 1}
            shared = {view for other in remaining if other is not equation for view in other[4]}
            if units - shared and len(huge) - len(units) <= 1:
                remaining.remove(equation)
                break
        else:
            return True
    return False
