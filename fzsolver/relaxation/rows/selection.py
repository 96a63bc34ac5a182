"""element over the literals of its index, and envelopes of maximum, minimum and absolute value."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import is_finite
from fzsolver.relaxation.pool import LAZY
from fzsolver.relaxation.rows.collector import Collector


def element(rows: Collector, index: Any, entries: Any, result: Any) -> None:
    builder = rows.builder
    selectors = rows.values(index)
    if selectors is None:
        return
    chosen = [(selector, entries[position - 1]) for position, selector in selectors.items()]
    spans = [(builder.lower(entry), builder.upper(entry)) for _, entry in chosen]
    is_constant = all(low == high for low, high in spans)
    for side, sign in enumerate((1,) if is_constant else (1, -1)):
        if all(is_finite(span[side]) for span in spans):
            total = rows.sum([-1], [result])
            for (selector, _), span in zip(chosen, spans):
                total.add_literal(int(span[side]), selector)
            if is_constant:
                rows.equal(total, 0, defines=True)
            else:
                rows.at_most(total, 0, sign=sign, kind=LAZY)
    for (selector, entry), (low, high) in zip(chosen, spans):
        if low < high:
            rows.equal(rows.sum((1, -1), (entry, result)), 0, selector)


def extremum(rows: Collector, result: Any, operands: Any, sign: int) -> None:
    """`sign * result` is the greatest of the operands with that sign."""
    builder = rows.builder
    for operand in operands:
        rows.at_most(rows.sum((sign, -sign), (operand, result)), 0, kind=LAZY)
    floors = [builder.lower(each) if sign > 0 else -builder.upper(each) for each in operands]
    if all(map(is_finite, floors)):
        rows.at_most(
            rows.sum([-sign] * len(operands), operands).add(sign, result), int(max(floors) - sum(floors)), kind=LAZY
        )


def maximum(rows: Collector, result: Any, operands: Any) -> None:
    extremum(rows, result, operands, 1)


def minimum(rows: Collector, result: Any, operands: Any) -> None:
    extremum(rows, result, operands, -1)


def pair_maximum(rows: Collector, first: Any, second: Any, result: Any) -> None:
    extremum(rows, result, (first, second), 1)


def pair_minimum(rows: Collector, first: Any, second: Any, result: Any) -> None:
    extremum(rows, result, (first, second), -1)


def absolute(rows: Collector, operand: Any, result: Any) -> None:
    for sign in (1, -1):
        rows.at_most(rows.sum((sign, -1), (operand, result)), 0)
    low, high = rows.builder.lower(operand), rows.builder.upper(operand)
    if is_finite(high - low) and low < high:
        slope, width = int(abs(high) - abs(low)), int(high - low)
        rows.at_most(rows.sum((width, -slope), (result, operand)), int(width * abs(low) - slope * low), kind=LAZY)
