"""Sums, comparisons and clauses. Each function takes what the posting function of its name takes."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.posting.linear import Sum
from fzsolver.relaxation.rows.collector import Collector


def bound(rows: Collector, condition: int, total: Sum, limit: int, sign: int) -> None:
    builder = rows.builder
    if condition not in (TRUE, FALSE) and len(total.views) == 1 and not total.literals:
        [(view, weight)] = total.views.items()
        if not builder.exact.is_wide(view):
            # Mostly the condition is this very literal, and the clause says nothing.
            most = (limit - sign * total.constant) // abs(weight)
            rows.clause([condition ^ 1, builder.exact.literal(view ^ (sign * weight > 0), -most)])
            return
    rows.at_most(total, limit, condition, sign)


def at_most(rows: Collector, when: int, unless: int, weights: Any, operands: Any, limit: Any) -> None:
    total = rows.sum(weights, operands).add(-1, limit)
    bound(rows, when, total, 0, 1)
    bound(rows, unless, total, -1, -1)


def less(rows: Collector, when: int, unless: int, weights: Any, operands: Any, limit: Any) -> None:
    at_most(rows, when, unless, (*weights, 1), (*operands, 1), limit)


def equal(rows: Collector, when: int, unless: int, weights: Any, operands: Any, value: Any) -> None:
    total = rows.sum(weights, operands).add(-1, value)
    meaning = rows.meaning(when & ~1)
    is_alias = meaning is not None and meaning[1] and list(total.views) == [meaning[0]] and not total.literals
    if when != FALSE and not is_alias:
        rows.equal(total, 0, when)
    if len(total.literals) == 1 and not total.views and unless != FALSE:
        [(literal, weight)] = total.literals.items()
        for truth in (0, 1):
            if total.constant + truth * weight == 0:
                rows.clause([unless ^ 1, literal ^ truth])


def pair_at_most(rows: Collector, when: int, unless: int, first: Any, second: Any) -> None:
    at_most(rows, when, unless, (1,), (first,), second)


def pair_less(rows: Collector, when: int, unless: int, first: Any, second: Any) -> None:
    at_most(rows, unless, when, (1,), (second,), first)


def pair_equal(rows: Collector, when: int, unless: int, first: Any, second: Any) -> None:
    equal(rows, when, unless, (1,), (first,), second)


def plus(rows: Collector, first: Any, second: Any, total: Any) -> None:
    rows.equal(rows.sum((1, 1, -1), (first, second, total)), 0)


def minus(rows: Collector, first: Any, second: Any, difference: Any) -> None:
    plus(rows, second, difference, first)


def negate(rows: Collector, operand: Any, negative: Any) -> None:
    plus(rows, operand, negative, 0)
