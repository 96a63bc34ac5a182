"""Boolean relations, as the clauses that posting makes of them."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import FALSE
from fzsolver.relaxation.rows.collector import Collector


def clause(rows: Collector, when: int, unless: int, positive: Any, negative: Any) -> None:
    builder = rows.builder
    literals = builder.literals(positive) + [literal ^ 1 for literal in builder.literals(negative)]
    rows.clause([when ^ 1, *literals])
    for literal in literals if not builder.is_true(unless ^ 1) else ():
        rows.clause([unless ^ 1, literal ^ 1])


def any_of(rows: Collector, when: int, unless: int, operands: Any) -> None:
    clause(rows, when, unless, operands, ())


def all_of(rows: Collector, when: int, unless: int, operands: Any) -> None:
    clause(rows, unless, when, (), operands)


def pair_or(rows: Collector, when: int, unless: int, first: Any, second: Any) -> None:
    clause(rows, when, unless, (first, second), ())


def pair_and(rows: Collector, when: int, unless: int, first: Any, second: Any) -> None:
    clause(rows, unless, when, (), (first, second))


def pair_at_most(rows: Collector, when: int, unless: int, first: Any, second: Any) -> None:
    clause(rows, when, unless, (second,), (first,))


def pair_less(rows: Collector, when: int, unless: int, first: Any, second: Any) -> None:
    clause(rows, unless, when, (first,), (second,))


def pair_xor(rows: Collector, when: int, unless: int, first: Any, second: Any) -> None:
    mine, theirs = rows.builder.literals((first, second))
    for condition, other in ((when, theirs), (unless, theirs ^ 1)):
        for flip in (0, 1) if condition != FALSE else ():
            rows.clause([condition ^ 1, mine ^ flip, other ^ flip])
