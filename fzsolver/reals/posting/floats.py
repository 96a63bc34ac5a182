"""The float builtins. Each only records what it says; `float_model` then makes one DAG of all the records."""

from __future__ import annotations

from math import ulp

from fzsolver.common.type_names import Any, Callable
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.flatzinc.model import Ranges, Variable
from fzsolver.intervals import real
from fzsolver.posting.builder import Builder
from fzsolver.posting.selection import positions
from fzsolver.reals.expressions.graph import Expression
from fzsolver.reals.expressions.system import ABOVE, AT_LEAST, AT_MOST, BELOW, EXACTLY, OTHER_THAN
from fzsolver.reals.posting.float_model import FloatModel, float_model

OPPOSITES = {AT_MOST: ABOVE, BELOW: AT_LEAST, EXACTLY: OTHER_THAN}
LARGEST_WHOLE_EXPONENT = 10**15
LEAST_POSITIVE = 5e-324
ULPS_AROUND_A_POINT = 3


def comparison(relation: int) -> Callable[..., None]:
    def post(builder: Builder, when: int, unless: int, weights: Any, operands: Any, limit: Any) -> None:
        terms = [*zip(weights, operands), (-1.0, limit)]
        if relation == EXACTLY and when == TRUE:
            float_model(builder).equate(terms, builder.constraint.defines)
        else:
            float_model(builder).compare(when, terms, relation)
        float_model(builder).compare(unless, terms, OPPOSITES[relation])

    return post


def on_pair(post: Callable[..., None]) -> Callable[..., None]:
    return lambda builder, when, unless, first, second: post(builder, when, unless, (1.0,), (first,), second)


at_most, less, equal = comparison(AT_MOST), comparison(BELOW), comparison(EXACTLY)
pair_at_most, pair_less, pair_equal = on_pair(at_most), on_pair(less), on_pair(equal)


def function(operation: int) -> Callable[..., None]:
    def post(builder: Builder, *operands: Any) -> None:
        model = float_model(builder)
        model.define(operands[-1], operands[:-1], lambda children: model.graph.node(operation, children))

    return post


absolute, sqrt, exp, ln, log2, log10 = map(function, (real.ABS, real.SQRT, real.EXP, real.LN, real.LOG2, real.LOG10))
sin, cos, tan, asin, acos, atan = map(function, (real.SIN, real.COS, real.TAN, real.ASIN, real.ACOS, real.ATAN))
sinh, cosh, tanh = map(function, (real.SINH, real.COSH, real.TANH))
asinh, acosh, atanh = map(function, (real.ASINH, real.ACOSH, real.ATANH))
quotient, pair_maximum, pair_minimum = map(function, (real.QUOTIENT, real.MAXIMUM, real.MINIMUM))


def maximum(builder: Builder, result: Any, operands: Any) -> None:
    builder.require(len(operands) > 0)
    pair_maximum(builder, *operands, result)


def minimum(builder: Builder, result: Any, operands: Any) -> None:
    builder.require(len(operands) > 0)
    pair_minimum(builder, *operands, result)


def plus(builder: Builder, first: Any, second: Any, total: Any) -> None:
    float_model(builder).equate([(1.0, first), (1.0, second), (-1.0, total)], total)


def minus(builder: Builder, first: Any, second: Any, difference: Any) -> None:
    float_model(builder).equate([(1.0, first), (-1.0, second), (-1.0, difference)], difference)


def times(builder: Builder, first: Any, second: Any, product: Any) -> None:
    float_model(builder).define(product, (first, second), float_model(builder).graph.product)


def power(builder: Builder, base: Any, exponent: Any, result: Any) -> None:
    model = float_model(builder)
    if isinstance(exponent, float) and exponent.is_integer() and abs(exponent) < LARGEST_WHOLE_EXPONENT:
        model.define(result, (base,), lambda children: model.graph.power(children[0], int(exponent)))
    else:
        function(real.POWER)(builder, base, exponent, result)


def from_integer(builder: Builder, integer: Any, result: Any) -> None:
    float_model(builder).define(result, (integer,), first_of)


def first_of(children: list[Expression]) -> Expression:
    return children[0]


def between(model: FloatModel, condition: int, x: Any, base: Any, low: float, high: float, closed_end: float) -> None:
    """`x - base` is between low and high, of which only `closed_end` is included."""
    model.compare(condition, [(1.0, x), (-1.0, base), (-1.0, low)], AT_LEAST if closed_end == low else ABOVE)
    model.compare(condition, [(1.0, x), (-1.0, base), (-1.0, high)], AT_MOST if closed_end == high else BELOW)


def ceiling(builder: Builder, x: Any, result: Any) -> None:
    between(float_model(builder), TRUE, x, result, -1.0, 0.0, 0.0)


def floor(builder: Builder, x: Any, result: Any) -> None:
    between(float_model(builder), TRUE, x, result, 0.0, 1.0, 0.0)


def rounding(builder: Builder, x: Any, result: Any) -> None:
    """Halves go away from zero."""
    model, terms = float_model(builder), [(1.0, x), (-1.0, result)]
    model.compare(TRUE, [*terms, (1.0, 0.5)], AT_LEAST)
    model.compare(TRUE, [*terms, (-1.0, 0.5)], AT_MOST)
    model.compare(builder.at_least(result, 0), [*terms, (-1.0, 0.5)], BELOW)
    model.compare(builder.at_least(result, 1) ^ 1, [*terms, (1.0, 0.5)], ABOVE)


def within(builder: Builder, when: int, unless: int, x: Any, allowed: Ranges) -> None:
    model = float_model(builder)
    pairs = allowed.pairs
    if when != FALSE and pairs:
        model.compare(when, [(1.0, x), (-1.0, allowed.low)], AT_LEAST)
        model.compare(when, [(1.0, x), (-1.0, allowed.high)], AT_MOST)
        for (before, gap_start), (gap_end, after) in zip(pairs, pairs[1:]):
            point = excluded_point(gap_start, gap_end)
            if point is not None and when == TRUE and before < gap_start and gap_end < after:
                model.compare(TRUE, [(1.0, x), (-1.0, point)], OTHER_THAN)
            else:
                either_side(model, when, x, (gap_start, AT_MOST), (gap_end, AT_LEAST))
        exclude_zero_end(model, when, x, allowed)
    elif not pairs:
        builder.implies(when, FALSE)
    for low, high in pairs if unless != FALSE else ():
        either_side(model, unless, x, (low, BELOW), (high, ABOVE))


def either_side(model: FloatModel, condition: int, x: Any, *sides: tuple[float, int]) -> None:
    literals = [model.builder.store.new_literal() for _ in sides]
    model.builder.clause([condition ^ 1, *literals])
    for literal, (end, relation) in zip(literals, sides):
        model.builder.implies(literal, condition)
        model.compare(literal, [(1.0, x), (-1.0, end)], relation)


def within_range(builder: Builder, when: int, unless: int, x: Any, low: float, high: float) -> None:
    within(builder, when, unless, x, Ranges.between(low, high))


def within_ranges(builder: Builder, when: int, unless: int, x: Any, ends: Any) -> None:
    """MiniZinc writes `x != 2.0` as ranges that end at the doubles beside 2.0, which it may then round to 2.0."""
    within(builder, when, unless, x, Ranges.union(zip(ends[::2], ends[1::2])))
    for gap_start, gap_end in zip(ends[1::2], ends[2::2]):
        if gap_start == gap_end and when == TRUE:
            float_model(builder).compare(TRUE, [(1.0, x), (-1.0, gap_start)], OTHER_THAN)


def excluded_point(gap_start: float, gap_end: float) -> float | None:
    """The number that a gap of a few doubles is there to leave out."""
    if gap_end - gap_start > ULPS_AROUND_A_POINT * ulp(gap_end):
        return None
    middle = gap_start + (gap_end - gap_start) / 2
    shortest = float(f"{middle:.15g}")
    return shortest if gap_start <= shortest <= gap_end else middle


def exclude_zero_end(model: FloatModel, condition: int, x: Any, allowed: Ranges) -> None:
    """MiniZinc writes `x != 0.0` at the end of a domain by moving that end to the next double."""
    for end, relation in ((allowed.low, ABOVE), (-allowed.high, BELOW)):
        if end == LEAST_POSITIVE and allowed.low < allowed.high:
            model.compare(condition, [(1.0, x)], relation)


def element(builder: Builder, index: Any, entries: Any, result: Any) -> None:
    model = float_model(builder)
    chosen = [(builder.equals(index, at), entries[at - 1]) for at in positions(builder, index, len(entries))]
    if not any(isinstance(entry, Variable) for _, entry in chosen):
        flags = [builder.as_variable(selector) for selector, _ in chosen]
        model.equate([*[(entry, flag) for (_, entry), flag in zip(chosen, flags)], (-1.0, result)], result)
        model.imply_linear([(1.0, flag) for flag in flags] + [(-1.0, 1.0)], EXACTLY)
        model.enclose(result, tuple([entry for _, entry in chosen]))
        return
    for selector, entry in chosen:
        model.compare(selector, [(1.0, result), (-1.0, entry)], EXACTLY)
    model.enclose(result, tuple([entry for _, entry in chosen]))
