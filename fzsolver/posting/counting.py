"""count, global cardinality and bin packing, as weighted sums of the literals `x = v`."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import Ranges, Variable
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import Sum

SPAN_PER_COUNTED_VALUE = 8


def occurrences(builder: Builder, operands: Any, value: int, weights: Any = None) -> Sum:
    builder.engine.spend(50 * len(operands))
    total = Sum(builder)
    for index, operand in enumerate(operands):
        total.add_literal(1 if weights is None else weights[index], builder.equals(operand, value))
    return total


def prepare(builder: Builder, operands: Any, value_count: int) -> None:
    for operand in operands:
        if isinstance(operand, Variable) and not builder.is_binary(operand):
            builder.encode_values(builder.term(operand)[0], SPAN_PER_COUNTED_VALUE * value_count)


def count(builder: Builder, operands: Any, value: int, total: Any) -> None:
    occurrences(builder, operands, value).add(-1, total).equal(TRUE, 0)


def cardinality(builder: Builder, operands: Any, cover: Any, counts: Any) -> None:
    prepare(builder, operands, len(cover))
    for value, total in zip(cover, counts):
        count(builder, operands, value, total)
    distinct = dict(zip(cover, counts))
    everything = Sum(builder, (1,) * len(distinct), tuple(distinct.values()))
    everything.at_most(TRUE, len(operands))
    if all(is_within(builder, operand, distinct) for operand in operands):
        everything.at_most(TRUE, -len(operands), -1)


def is_within(builder: Builder, operand: Any, values: Any) -> bool:
    is_small = builder.upper(operand) - builder.lower(operand) < thresholds.MOST_COUNTED_VALUES
    return is_small and all(value in values for value in builder.values(operand))


def cardinality_between(builder: Builder, operands: Any, cover: Any, lows: Any, highs: Any) -> None:
    counts = []
    for low, high in zip(lows, highs):
        builder.require(max(low, 0) <= min(high, len(operands)))
        counts.append(builder.new_integer(max(low, 0), min(high, len(operands))))
    cardinality(builder, operands, cover, counts)


def bin_packing_load(builder: Builder, loads: Any, first: int, bins: Any, weights: Any) -> None:
    for operand in bins:
        builder.restrict(operand, Ranges.between(first, first + len(loads) - 1))
    prepare(builder, bins, len(loads))
    for value, load in enumerate(loads, first):
        occurrences(builder, bins, value, weights).add(-1, load).equal(TRUE, 0)
    Sum(builder, (1,) * len(loads), loads).equal(TRUE, sum(weights))
