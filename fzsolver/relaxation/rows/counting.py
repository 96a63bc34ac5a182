"""count, nvalue, global cardinality and bin packing, over the literals `x = v`."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import FALSE
from fzsolver.posting import counting
from fzsolver.posting.linear import Sum
from fzsolver.relaxation.rows.collector import Collector


def occurrences(rows: Collector, operands: Any, cover: Any, weights: Any = None) -> list[Sum]:
    """For each value; or for none, if some operand has no literals."""
    encodings = [encoding for operand in operands if (encoding := rows.values(operand)) is not None]
    totals = [rows.sum() for _ in cover] if len(encodings) == len(operands) else []
    for total, value in zip(totals, cover):
        for index, encoding in enumerate(encodings):
            total.add_literal(1 if weights is None else weights[index], encoding.get(value, FALSE))
    return totals


def count(rows: Collector, operands: Any, value: int, total: Any) -> None:
    cardinality(rows, operands, [value], [total])


def count_variable(rows: Collector, operands: Any, value: Any, total: Any) -> None:
    matches = rows.builder.shared[counting.count_variable, operands, value]
    rows.equal(rows.sum_of_literals(matches).add(-1, total), 0)
    for operand, match in zip(operands, matches):
        rows.equal(rows.sum((1, -1), (operand, value)), 0, match)


def nvalue(rows: Collector, total: Any, operands: Any) -> None:
    uses = rows.builder.shared.get((counting.nvalue, operands))
    if uses is None:
        return
    for operand in operands:
        rows.values(operand)  # so that its literals are tied to it
    rows.equal(rows.sum_of_literals([used for used, _ in uses]).add(-1, total), 0)
    for used, takers in uses:
        rows.clause([used ^ 1, *takers])
        for taker in takers:
            rows.clause([used, taker ^ 1])


def cardinality(rows: Collector, operands: Any, cover: Any, counts: Any, weights: Any = None) -> None:
    for total, counted in zip(occurrences(rows, operands, cover, weights), counts):
        rows.equal(total.add(-1, counted), 0)


def cardinality_between(rows: Collector, operands: Any, cover: Any, lows: Any, highs: Any) -> None:
    for total, low, high in zip(occurrences(rows, operands, cover), lows, highs):
        rows.at_most(total, high)
        rows.at_most(total, -low, sign=-1)


def bin_packing_load(rows: Collector, loads: Any, first: int, bins: Any, weights: Any) -> None:
    cardinality(rows, bins, range(first, first + len(loads)), loads, weights)
    rows.equal(rows.sum([1] * len(loads), loads), sum(weights))
