"""Ties the columns of the literals `x = v` and `x >= v` to one another, and to the column of x if there is one."""

from __future__ import annotations

from fzsolver.engine.constants import TRUE
from fzsolver.posting.linear import Sum
from fzsolver.relaxation.pool import LAZY
from fzsolver.relaxation.rows.collector import LARGEST_BIG_M, Collector


def link_literals(rows: Collector, subjects: set[int]) -> None:
    equalities: dict[int, dict[int, int]] = {}
    rungs: dict[int, dict[int, int]] = {}
    for subject in sorted(subjects):
        if subject < 0 and (meaning := rows.meaning(~subject)) is not None:
            view, is_equality, value, literal = meaning
            (equalities if is_equality else rungs).setdefault(view, {})[value] = literal
    for view in sorted(equalities.keys() | rungs.keys()):
        values, steps = equalities.get(view, {}), dict(sorted(rungs.get(view, {}).items()))
        if values and 2 * len(values) >= rows.count_values(view):
            link_all_values(rows, view, steps, view in subjects)
            continue
        if len(values) > 1:
            rows.at_most(rows.sum_of_literals(values.values()), 1)
        literals = list(steps.values())
        for weaker, stronger in zip(literals, literals[1:]):
            rows.clause([stronger ^ 1, weaker])
        if view in subjects or (values and steps):
            link_to_number(rows, view, values, steps)


def number(rows: Collector, view: int) -> Sum:
    total = rows.sum()
    total.views[view] = 1
    return total


def link_all_values(rows: Collector, view: int, steps: dict[int, int], has_column: bool) -> None:
    values = rows.values_of_view(view)
    rows.equal(rows.sum_of_literals(values.values()), 1)
    if has_column:
        total, low = number(rows, view), min(values)
        for value, literal in values.items():
            total.add_literal(low - value, literal)
        rows.equal(total, low, defines=True)
    for bound, step in steps.items():
        rows.equal(rows.sum_of_literals([values[each] for each in values if each >= bound]).add_literal(-1, step), 0)


def link_to_number(rows: Collector, view: int, values: dict[int, int], steps: dict[int, int]) -> None:
    low, high = rows.bounds(view)
    if high - low > LARGEST_BIG_M:
        for value, literal in values.items():
            rows.equal(number(rows, view), value, literal)
        for bound, literal in steps.items():
            rows.at_most(number(rows, view), -bound, literal, -1)
            rows.at_most(number(rows, view), bound - 1, literal ^ 1)
        return
    for sign, end in ((-1, low), (1, high)) if values else ():
        total = number(rows, view)
        for value, literal in values.items():
            total.add_literal(end - value, literal)
        rows.at_most(total, sign * end, TRUE, sign, LAZY)
    if steps:
        bounds, from_below, from_above = [low, *steps, high + 1], number(rows, view), number(rows, view)
        for at, literal in enumerate(steps.values(), 1):
            from_below.add_literal(bounds[at - 1] - bounds[at], literal)
            from_above.add_literal(bounds[at] - bounds[at + 1], literal)
        rows.at_most(from_below, -low, TRUE, -1, LAZY)
        rows.at_most(from_above, bounds[1] - 1)
