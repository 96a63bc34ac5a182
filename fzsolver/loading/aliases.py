"""Constraints that only give something a second name cost nothing: both names share one view or literal."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.types import NO_LITERAL, Lit
from cython.cimports.fzsolver.flatzinc.model import Constraint, Variable
from cython.cimports.fzsolver.posting.builder import Builder

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import BOOL
from fzsolver.intervals.infinity import Bound

# Far enough inside the narrow range that a view plus its offset stays narrow too.
LARGEST_SHIFT = 2**59


def absorb_aliases(builder: Builder, constraints: list[Constraint]) -> list[Constraint]:
    """Returns the constraints that are left to post."""
    constraint: Constraint
    for absorbers in (CONVERSIONS, SHIFTS, COMPARISONS, BOOLEAN_COPIES):
        remaining = []
        for constraint in constraints:
            absorb = absorbers.get(constraint.name)
            if absorb is None or not absorb(builder, *constraint.arguments):
                remaining.append(constraint)
            builder.engine.spend(10)
        constraints = remaining
    return constraints


@cython.cfunc
def is_free(builder: Builder, operand: Any) -> cython.bint:
    return isinstance(operand, Variable) and not builder.is_placed(operand) and operand not in builder.boolean_sources


def conversion(builder: Builder, source: Any, target: Any) -> bool:
    if not is_free(builder, target) or target.kind is BOOL or not isinstance(source, Variable):
        return False
    builder.boolean_sources[target] = source
    return True


@cython.cfunc
def is_shiftable(builder: Builder, operand: Any) -> cython.bint:
    if not isinstance(operand, Variable) or not operand.domain or builder.is_binary(operand):
        return False
    return bool(operand.domain.low > -LARGEST_SHIFT and operand.domain.high < LARGEST_SHIFT)


def shift(builder: Builder, weights: Any, operands: Any, total: Bound) -> bool:
    if len(weights) != 2 or abs(weights[0]) != 1 or abs(weights[1]) != 1 or operands[0] is operands[1]:
        return False
    if not (is_shiftable(builder, operands[0]) and is_shiftable(builder, operands[1])):
        return False
    prefers_first = is_free(builder, operands[0]) and (operands[0].introduced or not is_free(builder, operands[1]))
    target = 0 if prefers_first else 1
    if not is_free(builder, operands[target]):
        return False
    view, offset = builder.term(operands[1 - target])
    negated = weights[0] == weights[1]
    offset = weights[target] * total + (-offset if negated else offset)
    return abs(offset) < LARGEST_SHIFT and builder.place_term(operands[target], view ^ negated, offset)


def same_integer(builder: Builder, first: Any, second: Any) -> bool:
    return shift(builder, (1, -1), (first, second), 0)


@cython.cfunc
def name_literal(builder: Builder, result: Any, literal: Lit) -> cython.bint:
    """Making the literal may have placed the result after all."""
    return literal != NO_LITERAL and is_free(builder, result) and builder.place_literal(result, literal)


@cython.cfunc
def below(builder: Builder, first: Any, second: Any, gap: cython.int) -> Lit:
    """The literal `first + gap <= second`, if one of them is a constant."""
    if not isinstance(first, Variable):
        return builder.at_least(second, first + gap)
    return NO_LITERAL if isinstance(second, Variable) else builder.at_least(first, second - gap + 1) ^ 1


def at_most(builder: Builder, first: Any, second: Any, result: Any) -> bool:
    return name_literal(builder, result, below(builder, first, second, 0))


def less(builder: Builder, first: Any, second: Any, result: Any) -> bool:
    return name_literal(builder, result, below(builder, first, second, 1))


def scaled_at_most(builder: Builder, weights: Any, operands: Any, limit: Bound, result: Any) -> bool:
    if len(weights) != 1 or weights[0] == 0:
        return False
    if weights[0] > 0:
        return at_most(builder, operands[0], limit // weights[0], result)
    return at_most(builder, -(limit // -weights[0]), operands[0], result)


def equal(builder: Builder, first: Any, second: Any, result: Any, negated: cython.bint = False) -> bool:
    if isinstance(second, Variable):
        first, second = second, first
    return not isinstance(second, Variable) and name_literal(builder, result, builder.equals(first, second) ^ negated)


def unequal(builder: Builder, first: Any, second: Any, result: Any) -> bool:
    return equal(builder, first, second, result, True)


def same_boolean(builder: Builder, first: Any, second: Any, negated: cython.bint = False) -> bool:
    if not is_free(builder, second):
        first, second = second, first
    return is_free(builder, second) and name_literal(builder, second, builder.literal(first) ^ negated)


def opposite(builder: Builder, first: Any, second: Any) -> bool:
    return same_boolean(builder, first, second, True)


CONVERSIONS: dict[str, Any] = {"bool2int": conversion}
SHIFTS: dict[str, Any] = {"int_lin_eq": shift, "int_eq": same_integer}
COMPARISONS: dict[str, Any] = {
    "int_le_reif": at_most,
    "int_lt_reif": less,
    "int_lin_le_reif": scaled_at_most,
    "int_eq_reif": equal,
    "int_ne_reif": unequal,
}
BOOLEAN_COPIES: dict[str, Any] = {"bool_eq": same_boolean, "bool_not": opposite}
