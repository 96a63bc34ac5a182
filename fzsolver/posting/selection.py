"""Constraints that pick one of several operands: element, maximum, minimum, their places and absolute value."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import Ranges, Variable
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import Sum
from fzsolver.posting.lookups import post_if_large


def is_huge(builder: Builder, operands: tuple[Any, ...]) -> bool:
    return any(
        builder.is_wide(operand) or builder.upper(operand) - builder.lower(operand) > thresholds.WIDEST_FOR_SELECTION
        for operand in operands
    )


def positions(builder: Builder, index: Any, length: int) -> list[int]:
    builder.restrict(index, Ranges.between(1, length))
    if isinstance(index, Variable) and not builder.is_binary(index):
        builder.encode_values(builder.term(index)[0], thresholds.WIDEST_INDEX)
    return builder.values(index)


def element(builder: Builder, index: Any, entries: tuple[Any, ...], result: Any) -> None:
    if post_if_large(builder, index, entries, result):
        return
    possible = positions(builder, index, len(entries))
    chosen = tuple([entries[position - 1] for position in possible])
    if not any(isinstance(entry, Variable) for entry in chosen):
        from fzsolver.posting.extension import allow_rows

        allow_rows(builder, (index, result), list(zip(possible, chosen)))
        return
    selectors = builder.equals_each(index, possible)
    if not isinstance(result, Variable):
        for selector, entry in zip(selectors, chosen):
            builder.implies(selector, builder.equals(entry, result))
        return
    builder.restrict(result, Ranges.between(min(map(builder.lower, chosen)), max(map(builder.upper, chosen))))
    if len(chosen) == 1 or is_huge(builder, (*chosen, result)):
        for selector, entry in zip(selectors, chosen):
            Sum(builder, (1, -1), (entry, result)).equal(selector, 0)
        builder.case_splits.extend(selectors if len(chosen) > 1 else [])
        if len(chosen) == 1 or any(map(builder.is_wide, (*chosen, result))):
            return
    from fzsolver.propagators.element import Element

    view, offset = builder.term(result)
    terms = [(entry_view, entry_offset - offset) for entry_view, entry_offset in map(builder.term, chosen)]
    # Last, when it is known which variables have value literals.
    builder.finishers.append(lambda: builder.add(Element(selectors, terms, view)))


def extremum(builder: Builder, result: Any, signed: list[tuple[int, Any]], sign: int) -> None:
    """`sign * result` is the greatest of the signed operands."""
    builder.require(len(signed) > 0)
    operands = (result, *[operand for _, operand in signed])
    if all(builder.lower(each) >= 0 and builder.upper(each) <= 1 for each in operands) and all(
        each_sign == sign for each_sign, _ in signed
    ):
        from fzsolver.posting.boolean import some_true

        top, *rest = [builder.at_least(each, 1) ^ (sign < 0) for each in operands]
        some_true(builder, top, top ^ 1, rest)
        return
    if is_huge(builder, operands):
        attained = []
        for each_sign, operand in signed:
            excess = Sum(builder, (sign, -each_sign), (result, operand))
            excess.at_most(TRUE, 0, -1)
            attained.append(excess.literal_at_most(0))
        builder.clause(attained)
        builder.case_splits.extend(attained)
        if any(map(builder.is_wide, operands)):
            from fzsolver.propagators.wide_maximum import WideMaximum

            builder.add(WideMaximum(builder.exact, builder.view(result) ^ (sign < 0), signed_views(builder, signed)))
            return
    from fzsolver.propagators.maximum import Maximum

    builder.add(Maximum(builder.view(result) ^ (sign < 0), signed_views(builder, signed)))


def signed_views(builder: Builder, signed: list[tuple[int, Any]]) -> list[int]:
    return [builder.view(operand) ^ (sign < 0) for sign, operand in signed]


def maximum(builder: Builder, result: Any, operands: tuple[Any, ...]) -> None:
    extremum(builder, result, [(1, operand) for operand in operands], 1)


def minimum(builder: Builder, result: Any, operands: tuple[Any, ...]) -> None:
    extremum(builder, result, [(-1, operand) for operand in operands], -1)


def pair_maximum(builder: Builder, first: Any, second: Any, result: Any) -> None:
    maximum(builder, result, (first, second))


def pair_minimum(builder: Builder, first: Any, second: Any, result: Any) -> None:
    minimum(builder, result, (first, second))


def absolute(builder: Builder, operand: Any, result: Any) -> None:
    builder.implies(TRUE, builder.at_least(result, 0))
    extremum(builder, result, [(1, operand), (-1, operand)], 1)


def arg_max(builder: Builder, operands: Any, first: int, index: Any, is_least: bool) -> None:
    """The index is that of the first of the greatest operands, or of the least."""
    places = Ranges.between(first, first + len(operands) - 1)
    builder.require(len(operands) > 0)
    builder.restrict(index, places)
    selectors = builder.equals_each(index, list(places))
    sign = -1 if is_least else 1
    signed = [(sign, operand) for operand in operands]
    if not is_huge(builder, operands):
        from fzsolver.propagators.arg_max import ArgMax

        builder.add(ArgMax(signed_views(builder, signed), selectors))
        return
    best = builder.new_integer(min(map(builder.lower, operands)), max(map(builder.upper, operands)))
    extremum(builder, best, signed, sign)
    for place, operand, selector in zip(places, operands, selectors):
        builder.engine.spend(300)
        shortfall = Sum(builder, (sign, -sign), (best, operand))
        shortfall.at_most(selector, 0)
        shortfall.at_most(builder.at_least(index, place + 1), -1, -1)
