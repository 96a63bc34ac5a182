"""Boolean relations as clauses, and gates for other postings to build on."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import is_false, is_open, is_true
from cython.cimports.fzsolver.engine.types import FALSE, TRUE, Lit
from cython.cimports.fzsolver.posting.builder import Builder

from fzsolver.common.type_names import Any


@cython.ccall
def some_true(builder: Builder, when: Lit, unless: Lit, literals: list[int]) -> cython.bint:
    if unless != FALSE:
        for literal in literals:
            builder.implies(unless, literal ^ 1)
    return when == FALSE or builder.clause([*literals, when ^ 1])


@cython.ccall
def differ(builder: Builder, when: Lit, unless: Lit, first: Lit, second: Lit) -> cython.bint:
    for flip in range(2):
        builder.clause([when ^ 1, first ^ flip, second ^ flip])
        builder.clause([unless ^ 1, first ^ flip, second ^ flip ^ 1])
    return True


@cython.ccall
def either(builder: Builder, literals: list[int]) -> Lit:
    """A literal that is true when any of these is."""
    undecided = []
    for literal in literals:
        if is_true(builder.store, literal):
            return TRUE
        if not is_false(builder.store, literal):
            undecided.append(literal)
    if len(undecided) <= 1:
        return undecided[0] if undecided else FALSE
    result = builder.store.new_literal()
    some_true(builder, result, result ^ 1, undecided)
    return result


def both(builder: Builder, literals: list[int]) -> int:
    return either(builder, [literal ^ 1 for literal in literals]) ^ 1


@cython.ccall
def exclusive(builder: Builder, first: Lit, second: Lit) -> Lit:
    if not is_open(builder.store, first):
        return second ^ is_true(builder.store, first)
    if not is_open(builder.store, second):
        return first ^ is_true(builder.store, second)
    result = builder.store.new_literal()
    differ(builder, result, result ^ 1, first, second)
    return result


def clause(builder: Builder, when: Lit, unless: Lit, positive: Any, negative: Any) -> None:
    some_true(builder, when, unless, builder.literals(positive) + [builder.literal(each) ^ 1 for each in negative])


def any_of(builder: Builder, when: Lit, unless: Lit, operands: Any) -> None:
    clause(builder, when, unless, operands, ())


def all_of(builder: Builder, when: Lit, unless: Lit, operands: Any) -> None:
    clause(builder, unless, when, (), operands)


def pair_or(builder: Builder, when: Lit, unless: Lit, first: Any, second: Any) -> None:
    clause(builder, when, unless, (first, second), ())


def pair_and(builder: Builder, when: Lit, unless: Lit, first: Any, second: Any) -> None:
    clause(builder, unless, when, (), (first, second))


def pair_xor(builder: Builder, when: Lit, unless: Lit, first: Any, second: Any) -> None:
    differ(builder, when, unless, builder.literal(first), builder.literal(second))


def pair_at_most(builder: Builder, when: Lit, unless: Lit, first: Any, second: Any) -> None:
    clause(builder, when, unless, (second,), (first,))


def pair_less(builder: Builder, when: Lit, unless: Lit, first: Any, second: Any) -> None:
    clause(builder, unless, when, (first,), (second,))


def odd(builder: Builder, when: Lit, unless: Lit, operands: Any) -> None:
    literals = [FALSE, FALSE] + builder.literals(operands)
    parity: Lit = FALSE
    for literal in literals[:-1]:
        parity = exclusive(builder, parity, literal)
    differ(builder, when, unless, parity, literals[-1])
