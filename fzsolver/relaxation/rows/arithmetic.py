"""McCormick's envelope of a product, tangents and the chord of a square, and division by a constant."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import is_finite
from fzsolver.relaxation.pool import LAZY
from fzsolver.relaxation.rows.collector import Collector

MOST_TANGENTS = 24


def product(rows: Collector, x: Any, y: Any, z: Any) -> None:
    builder = rows.builder
    for x_sign, x_end in ((1, builder.lower(x)), (-1, builder.upper(x))):
        for y_sign, y_end in ((1, builder.lower(y)), (-1, builder.upper(y))):
            if is_finite(x_end) and is_finite(y_end):
                sign, a, b = x_sign * y_sign, int(x_end), int(y_end)
                rows.at_most(rows.sum((b, a, -1), (x, y, z)), sign * a * b, sign=sign, kind=LAZY)


def times(rows: Collector, x: Any, y: Any, z: Any) -> None:
    product(rows, x, y, z)
    low, high = rows.builder.lower(x), rows.builder.upper(x)
    if x is y and is_finite(high - low):
        # The line through two neighbouring squares lies below every other.
        for at in range(int(low), int(high), 1 + int(high - low) // MOST_TANGENTS):
            rows.at_most(rows.sum((2 * at + 1, -1), (x, z)), at * (at + 1), kind=LAZY)


def fixed_power(rows: Collector, x: Any, exponent: int, z: Any) -> None:
    if exponent == 2:
        times(rows, x, x, z)


def power(rows: Collector, x: Any, y: Any, z: Any) -> None:
    if rows.builder.lower(y) == rows.builder.upper(y):
        fixed_power(rows, x, rows.builder.lower(y), z)


def quotient(rows: Collector, x: Any, y: Any, z: Any) -> None:
    builder, divisor = rows.builder, rows.builder.lower(y)
    if divisor == builder.upper(y):
        remainder, largest = rows.sum((1, -int(divisor)), (x, z)), int(abs(divisor)) - 1
        rows.at_most(remainder, largest * (builder.upper(x) > 0))
        rows.at_most(remainder, largest * (builder.lower(x) < 0), sign=-1)
