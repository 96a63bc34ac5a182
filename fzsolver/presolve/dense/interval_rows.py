"""Rows whose entries are intervals of doubles. Such a row stands for a true row with an entry in each interval."""

from __future__ import annotations

from math import inf, isfinite, nextafter

from fzsolver.presolve.dense.system import Row

Interval = tuple[float, float]
IntervalRow = list[Interval]

ZERO = (0.0, 0.0)
# Beyond this, products of entries could leave the range of doubles.
LARGEST_ENTRY = 2**300


def enclosed(row: Row) -> IntervalRow:
    return [
        (near, near) if near == entry else (nextafter(near, -inf), nextafter(near, inf))
        for entry, near in zip(row, map(float, row))
    ]


def opposite(row: IntervalRow) -> IntervalRow:
    return [(-high, -low) for low, high in row]


def combination(multipliers: list[float], rows: list[IntervalRow]) -> IntervalRow | None:
    """Encloses the weighted sum of the rows, or is None on overflow. Each operation is widened by one unit."""
    total = [ZERO] * len(rows[0])
    for multiplier, row in zip(multipliers, rows):
        if multiplier == 0:
            continue
        for column, entry in enumerate(row):
            if entry != ZERO:
                low, high = entry if multiplier > 0 else entry[::-1]
                total[column] = (
                    nextafter(total[column][0] + nextafter(multiplier * low, -inf), -inf),
                    nextafter(total[column][1] + nextafter(multiplier * high, inf), inf),
                )
    return total if all(isfinite(low) and isfinite(high) for low, high in total) else None


def midpoints(row: IntervalRow) -> list[float]:
    """Zero for a quasi-zero, whose sign is not known."""
    return [0.0 if low <= 0 <= high else low / 2 + high / 2 for low, high in row]
