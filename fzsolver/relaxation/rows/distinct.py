"""all_different: a row for each value where other rows already speak of values, and otherwise the extreme sums."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import is_finite
from fzsolver.relaxation.pool import LAZY
from fzsolver.relaxation.rows.collector import Collector


def all_different(rows: Collector, operands: Any, exceptions: Any = ()) -> None:
    def add() -> None:
        if not (
            2 * sum(map(rows.is_encoded, operands)) > len(operands) and each_value_once(rows, operands, exceptions)
        ):
            for sign in () if exceptions else (1, -1):
                least_sum(rows, operands, sign)

    rows.later.append(add)


def each_value_once(rows: Collector, operands: Any, exceptions: Any = ()) -> bool:
    """Returns whether the operands have the literals for that."""
    takers: dict[int, list[int]] = {}
    for operand in operands:
        if (encoding := rows.values(operand)) is None:
            return False
        for value, literal in encoding.items():
            takers.setdefault(value, []).append(literal)
    for value, literals in takers.items():
        if len(takers) == len(operands) and not exceptions:
            rows.equal(rows.sum_of_literals(literals), 1)
        elif len(literals) > 1 and value not in exceptions:
            rows.at_most(rows.sum_of_literals(literals), 1)
    return True


def least_sum(rows: Collector, operands: Any, sign: int) -> None:
    floors = [rows.builder.lower(each) if sign > 0 else -rows.builder.upper(each) for each in operands]
    if floors and all(map(is_finite, floors)):
        total, value = 0, min(floors) - 1
        for floor in sorted(floors):
            value = max(value + 1, floor)
            total += int(value)
        rows.at_most(rows.sum([1] * len(operands), operands), -total, sign=-sign, kind=LAZY)
