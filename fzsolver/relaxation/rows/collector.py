"""Collects rows at the root, in exact integers unless they come from floats.

A row's keys are subjects: a positive view, or `~literal` for a positive literal.
"""

from __future__ import annotations

from math import inf, nextafter

import cython
from cython.cimports.fzsolver.engine.store import has_values, is_false, is_true
from cython.cimports.fzsolver.engine.types import AT_LEAST, EQUAL, TRUE, Lit
from cython.cimports.fzsolver.posting.builder import Builder
from cython.cimports.fzsolver.posting.linear import Sum
from cython.cimports.fzsolver.relaxation.pool import CORE, LAZY

from fzsolver.common.type_names import Any, Callable
from fzsolver.intervals.infinity import Bound, is_finite

# With a larger big-M, relative to the row's weights, a condition switches the row on and off instead.
LARGEST_BIG_M = 10**6
MOST_VALUES = 2000


@cython.final
@cython.cclass
class Draft:
    """`guard -> low <= sum(terms) <= high`. One that `defines` an integer also implies that integer's bounds."""

    terms = cython.declare(dict, visibility="public")
    low: Bound = cython.declare(object, visibility="public")
    high: Bound = cython.declare(object, visibility="public")
    kind = cython.declare(cython.int, visibility="public")
    fuzz = cython.declare(cython.double, visibility="public")
    guard = cython.declare(cython.int, visibility="public")
    defines = cython.declare(cython.bint, visibility="public")

    def __init__(
        self, terms: dict[Any, Any], low: Bound, high: Bound, kind: int, fuzz: float = 0, guard: int = TRUE
    ) -> None:
        self.terms, self.low, self.high, self.kind, self.fuzz, self.guard = terms, low, high, kind, fuzz, guard
        self.defines = False


def terms_of(total: Sum, sign: int = 1) -> dict[int, Any]:
    terms = {view: sign * weight for view, weight in total.views.items()}
    for literal, weight in total.literals.items():
        terms[~literal] = sign * weight
    return terms


class Collector:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.drafts: list[Draft] = []
        # Views whose values all have columns
        self.encoded: set[int] = set()
        # Rows that depend on what the others have made
        self.later: list[Callable[[], object]] = []
        # `(the subjects that it needs, a function from the pool to a separator, whether that runs at every node)`
        self.structures: list[tuple[list[int], Callable[[Any], Callable[[], bool]], bool]] = []

    def sum(self, weights: Any = (), operands: Any = ()) -> Sum:
        return Sum(self.builder, tuple(weights), tuple(operands))

    def sum_of_literals(self, literals: Any) -> Sum:
        total = Sum(self.builder)
        for literal in literals:
            total.add_literal(1, literal)
        return total

    def bounds(self, subject: cython.int) -> tuple[Bound, Bound]:
        builder: Builder = self.builder
        if subject < 0:
            return 0, 1
        if builder.store.sides[subject].continuous:
            return builder.reals.link.least(subject), -builder.reals.link.least(subject ^ 1)
        low, high = builder.exact.lower(subject), builder.exact.upper(subject)
        return int(low) if is_finite(low) else -inf, int(high) if is_finite(high) else inf

    def extreme(self, terms: dict[int, Any], sign: int) -> Bound:
        """The greatest sum, or with a negative sign the least."""
        ends = [(weight, self.bounds(subject)[sign * weight > 0]) for subject, weight in terms.items()]
        return sign * inf if any([abs(end) == inf for _, end in ends]) else sum([weight * end for weight, end in ends])

    def at_most(self, total: Sum, limit: Bound, condition: Lit = TRUE, sign: int = 1, kind: int = CORE) -> None:
        self.limit_terms(terms_of(total, sign), limit - sign * total.constant, condition, kind, 0)

    def limit_terms(self, terms: dict[int, Any], limit: Bound, condition: Lit, kind: int, fuzz: float) -> None:
        builder: Builder = self.builder
        if not terms or is_false(builder.store, condition):
            return
        if is_true(builder.store, condition):
            self.drafts.append(Draft(terms, -inf, limit, kind, fuzz))
            return
        most = self.extreme(terms, 1)
        if most <= limit:
            return
        if most == inf or most - limit > LARGEST_BIG_M * max(map(abs, terms.values())) or ~(condition & ~1) in terms:
            self.drafts.append(Draft(terms, -inf, limit, LAZY, fuzz, condition))
            return
        big_m = most - limit
        if isinstance(big_m, float):
            size = sum([abs(weight * self.bounds(subject)[weight > 0]) for subject, weight in terms.items()])
            big_m += (2 * fuzz + 1e-15 * len(terms)) * (size + abs(limit))
        high = limit if condition & 1 else limit + big_m
        terms = terms | {~(condition & ~1): -big_m if condition & 1 else big_m}
        self.drafts.append(Draft(terms, -inf, nextafter(high, inf) if isinstance(high, float) else high, LAZY, fuzz))

    def equal(self, total: Sum, value: Bound, condition: Lit = TRUE, defines: bool = False) -> None:
        builder: Builder = self.builder
        if not is_true(builder.store, condition):
            self.at_most(total, value, condition)
            self.at_most(total, -value, condition, -1)
        elif total.views or total.literals:
            self.drafts.append(Draft(terms_of(total), value - total.constant, value - total.constant, CORE))
            self.drafts[-1].defines = defines

    def clause(self, literals: list[int]) -> None:
        total: Sum = self.sum_of_literals(literals)
        if total.constant + sum([min(weight, 0) for weight in total.literals.values()]) < 1:
            self.at_most(total, -1, TRUE, -1, LAZY if len(total.literals) <= 3 else CORE)

    def values(self, operand: Any) -> dict[int, int] | None:
        """The literal of each value, if the engine already has those and they are few."""
        builder: Builder = self.builder
        low, high = builder.lower(operand), builder.upper(operand)
        if low < high and not builder.is_binary(operand):
            view: cython.int = builder.term(operand)[0]
            if not has_values(builder.store, view) or builder.store.count_values(view) > MOST_VALUES:
                return None
            self.encoded.add(view & ~1)
        builder.engine.spend(30 * int(high - low))
        return {
            value: builder.equals(operand, value) for value in range(low, high + 1) if builder.contains(operand, value)
        }

    def is_encoded(self, operand: Any) -> bool:
        builder: Builder = self.builder
        return builder.is_binary(operand) or builder.term(operand)[0] & ~1 in self.encoded

    def values_of_view(self, view: cython.int) -> dict[int, int]:
        builder: Builder = self.builder
        values, value = {}, builder.store.bounds[view]
        while value <= -builder.store.bounds[view ^ 1]:
            values[value] = builder.view_equals(view, value)
            value = builder.store.next_value(view, value)
        return values

    def count_values(self, view: cython.int) -> int:
        builder: Builder = self.builder
        return builder.store.count_values(view)

    def meaning(self, literal: Lit) -> tuple[int, bool, int, int] | None:
        """`(a positive view, whether it is an equality, the value or lower bound, the literal that says so)`."""
        builder: Builder = self.builder
        meaning = builder.store.meanings[literal]
        if meaning.kind == AT_LEAST and meaning.view & 1:
            return meaning.view ^ 1, False, 1 - meaning.value, literal ^ 1
        return (
            (meaning.view, meaning.kind == EQUAL, meaning.value, literal) if meaning.kind in (AT_LEAST, EQUAL) else None
        )
