"""count, nvalue, global cardinality and bin packing: sums of the literals `x = v`, and propagators that count."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.engine.constants import FALSE, TRUE
from fzsolver.flatzinc.model import Ranges, Variable
from fzsolver.posting.boolean import both, either
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import Sum
from fzsolver.posting.sizes import move_on_demand, total_span, value_count

SPAN_PER_COUNTED_VALUE = 8
# Within this, no sum of weights or of room in the bins can overflow.
LARGEST_TOTAL = 2**60


def occurrences(builder: Builder, operands: Any, value: int, weights: Any = None) -> Sum:
    builder.engine.spend(50 * len(operands))
    total = Sum(builder)
    for index, operand in enumerate(operands):
        total.add_literal(1 if weights is None else weights[index], builder.equals(operand, value))
    return total


def prepare(builder: Builder, operands: Any, cover_size: int) -> None:
    for operand in operands:
        if isinstance(operand, Variable) and not builder.is_binary(operand):
            builder.encode_values(builder.term(operand)[0], SPAN_PER_COUNTED_VALUE * cover_size)


def count(builder: Builder, operands: Any, value: int, total: Any) -> None:
    occurrences(builder, operands, value).add(-1, total).equal(TRUE, 0)


def sum_of(builder: Builder, literals: Any) -> Sum:
    total = Sum(builder)
    for literal in literals:
        total.add_literal(1, literal)
    return total


def is_equal(builder: Builder, first: Any, second: Any, with_values: bool) -> int:
    builder.engine.spend(500)
    difference = Sum(builder, (1, -1), (first, second))
    if not with_values:
        return both(builder, [difference.literal_at_most(0), difference.literal_at_most(-1) ^ 1])
    literal = builder.store.new_literal()
    difference.equal(literal, 0)
    difference.unequal(literal ^ 1, 0)
    return literal


def count_variable(builder: Builder, operands: Any, value: Any, total: Any) -> None:
    with_values = total_span(builder, operands) <= thresholds.MOST_COUNTED_LITERALS
    matches = [is_equal(builder, operand, value, with_values) for operand in operands]
    builder.shared[count_variable, operands, value] = matches
    sum_of(builder, matches).add(-1, total).equal(TRUE, 0)
    # The count of each value then rules that value out before it is tried.
    if with_values and operands and value_count(builder, value) * len(operands) <= thresholds.MOST_COUNTED_VALUES:
        for each in builder.values(value):
            occurrences(builder, operands, each).add(-1, total).equal(builder.equals(value, each), 0)


def nvalue(builder: Builder, total: Any, operands: Any) -> None:
    builder.restrict(total, Ranges.between(min(len(operands), 1), len(operands)))
    if not operands:
        return
    span = max(map(builder.upper, operands)) - min(map(builder.lower, operands)) + 1
    builder.restrict(total, Ranges.between(1, span))
    sizes = [value_count(builder, operand) for operand in operands]
    is_narrow = not any(map(builder.is_wide, (total, *operands)))
    if max(sizes) <= thresholds.WIDEST_FOR_NVALUE and sum(sizes) <= thresholds.MOST_COUNTED_LITERALS:
        count_used_values(builder, total, operands)
    elif not is_narrow:
        repeats = [
            either(builder, [is_equal(builder, operand, other, False) for other in operands[:index]])
            for index, operand in enumerate(operands)
        ]
        sum_of(builder, repeats).add(1, total).equal(TRUE, len(operands))
    if is_narrow:
        from fzsolver.propagators.counting.nvalue import NValue

        terms, is_long = list(map(builder.term, operands)), len(operands) > thresholds.LONGEST_NVALUE_AT_ONCE
        builder.add(NValue(terms, builder.view(total), is_long))
        move_on_demand(builder, [view for view, _ in terms if is_long])


def count_used_values(builder: Builder, total: Any, operands: Any) -> None:
    takers: dict[int, list[int]] = {}
    for operand in operands:
        values = builder.values(operand)
        builder.engine.spend(50 * len(values))
        prepare(builder, [operand], len(values))
        for value, literal in zip(values, builder.equals_each(operand, values)):
            takers.setdefault(value, []).append(literal)
    builder.shared[nvalue, operands] = uses = [(either(builder, each), each) for each in takers.values()]
    sum_of(builder, [used for used, _ in uses]).add(-1, total).equal(TRUE, 0)


def cardinality(builder: Builder, operands: Any, cover: Any, counts: Any) -> None:
    prepare(builder, operands, len(cover))
    for value, total in zip(cover, counts):
        count(builder, operands, value, total)
    distinct = dict(zip(cover, counts))
    everything = Sum(builder, (1,) * len(distinct), tuple(distinct.values()))
    everything.at_most(TRUE, len(operands))
    within = [is_within(builder, operand, distinct) for operand in operands]
    if all(within):
        everything.at_most(TRUE, -len(operands), -1)
    if len(distinct) > 2 and 0 < len(distinct) * len(operands) <= thresholds.MOST_COUNTED_LITERALS:
        if not any(map(builder.is_wide, counts)):
            add_flows(builder, operands, distinct, within)


def add_flows(builder: Builder, operands: Any, counts: dict[int, Any], within: list[bool]) -> None:
    """The values outside the cover count as one more, which any number of operands may take."""
    from fzsolver.propagators.counting.flow import Flow

    arcs = []
    for index, operand in enumerate(operands):
        builder.engine.spend(30 * len(counts))
        literals = [builder.equals(operand, value) for value in counts]
        literals.append(FALSE if within[index] else either(builder, literals) ^ 1)
        arcs += [(index, place, literal) for place, literal in enumerate(literals) if not builder.is_true(literal ^ 1)]
    for total in counts.values():
        builder.restrict(total, Ranges.between(0, len(operands)))
    units, views = [builder.view(1)] * len(operands), list(map(builder.view, counts.values()))
    builder.add(Flow(units, [*views, builder.view(len(operands))], arcs))
    builder.add(Flow([*views, builder.view(0)], units, [(place, index, literal) for index, place, literal in arcs]))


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
    if len(loads) > 1 and min(weights, default=-1) >= 0 and sum(weights) * (len(loads) + len(bins)) < LARGEST_TOTAL:
        if not any(map(builder.is_wide, (*loads, *bins))):
            bound_packing(builder, loads, first, bins, weights)


def bound_packing(builder: Builder, loads: Any, first: int, bins: Any, weights: Any) -> None:
    from fzsolver.propagators.counting.packing import PackingBounds

    possible = Ranges.between(0, sum(weights))
    for load in loads:
        builder.restrict(load, possible)
    terms = zip(weights, map(builder.term, bins))
    items = [(weight, view, offset - first) for weight, (view, offset) in terms if weight > 0]
    builder.add(PackingBounds(items, list(map(builder.view, loads))))
