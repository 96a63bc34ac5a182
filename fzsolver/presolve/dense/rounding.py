"""Quasi-zero elimination and the way back to integers (sections 3.3 and 3.4 of the paper).

Everything here is exact integer arithmetic on one inequality. Whatever is taken from a weight is made up for in the
constant by the most that it can amount to within the domains, so the result follows from the input.
"""

from __future__ import annotations

from fzsolver.presolve.dense.system import Row, System

# A weight this many bits below the row's largest is a quasi-zero even if its interval misses zero.
QUASI_ZERO_BITS = 36


class Enclosure:
    """Some weights between `lows` and `highs` give a sum that is at most `limit`."""

    def __init__(self, lows: list[int], highs: list[int], limit: int) -> None:
        self.lows = lows
        self.highs = highs
        self.limit = limit

    @staticmethod
    def of_exact(row: Row) -> Enclosure:
        return Enclosure(row[:-1], row[:-1], row[-1])

    @staticmethod
    def of_intervals(row: list[tuple[float, float]]) -> Enclosure:
        """Doubles are fractions over powers of two, so the largest denominator clears them all."""
        ratios = [end.as_integer_ratio() for interval in row for end in interval]
        scale = max([denominator for _, denominator in ratios])
        ends = [numerator * (scale // denominator) for numerator, denominator in ratios]
        return Enclosure(ends[:-2:2], ends[1:-2:2], ends[-1])

    def is_violated(self, system: System) -> bool:
        """Whether no point within the bounds satisfies it."""
        total = 0
        for column in range(system.width):
            least = least_product(self.lows[column], self.highs[column], system, column)
            if least is None:
                return False
            total += least
        return total > self.limit

    def without_quasi_zeros(self, system: System) -> Enclosure:
        """Those on unbounded variables have to stay."""
        lows, highs, limit = self.lows[:], self.highs[:], self.limit
        tiny = max(map(abs, lows + highs)) >> QUASI_ZERO_BITS
        for column in range(system.width):
            if lows[column] <= tiny and highs[column] >= -tiny:
                least = least_product(lows[column], highs[column], system, column)
                if least is not None:
                    lows[column] = highs[column] = 0
                    limit -= least
        return Enclosure(lows, highs, limit)

    def spare_bits(self, system: System, bits: int) -> int:
        """By how many bits the row must shrink for its sums to stay below `2**bits`."""
        sizes = [max(-low, high) for low, high in zip(self.lows, self.highs)]
        return max(0, system.magnitude([*sizes, self.limit]).bit_length() - bits)

    def coarsened(self, system: System, bits: int) -> Enclosure:
        """Divided by a power of two and rounded outward."""
        shift = self.spare_bits(system, bits)
        highs = [-(-high >> shift) for high in self.highs]
        return Enclosure([low >> shift for low in self.lows], highs, -(-self.limit >> shift))

    def to_integers(self, system: System, bits: int) -> Row | None:
        """The paper's scale β is the largest power of two that fits. None if an error meets an infinite bound."""
        shift = self.spare_bits(system, bits)
        row, limit = [], self.limit
        for column, (low, high) in enumerate(zip(self.lows, self.highs)):
            nearest = (low + high + (1 << shift)) >> (shift + 1)
            # Rounding down is free of error at zero for a variable that is never negative, and so on.
            for weight in (nearest, low >> shift, -(-high >> shift)):
                error = least_product(low - (weight << shift), high - (weight << shift), system, column)
                if error is not None:
                    break
            else:
                return None
            row.append(weight)
            limit -= error
        return [*row, limit >> shift]


def least_product(low: int, high: int, system: System, column: int) -> int | None:
    """The least that a weight in `low..high` times the variable can be, or None if there is no least."""
    bottom, top = system.lows[column], system.highs[column]
    if (bottom is None and high > 0) or (top is None and low < 0):
        return None
    return min([weight * end for end in (bottom, top) if end is not None for weight in (low, high)], default=0)
