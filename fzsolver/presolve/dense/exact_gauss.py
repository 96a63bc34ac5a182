"""Gauss-Jordan elimination over the integers, without fractions.

Pivots are taken from the last column backwards. Each row then gives a variable that search reaches late in terms of
those that it fixes first, so a bad prefix fails as soon as it is fixed.
"""

from __future__ import annotations

from math import gcd

from fzsolver.presolve.dense.budget import Budget
from fzsolver.presolve.dense.system import Row, System, eliminated, reduced

# Python's integers keep up with GMP to about here, and cost no import.
SMALL_BITS = 512


class Reduction:
    """Each row of `pivots` is the only one in which its column is not zero. `leftovers` have no weights at all."""

    def __init__(self, pivots: dict[int, Row], leftovers: list[Row], inequalities: list[Row]) -> None:
        self.pivots = pivots
        self.leftovers = leftovers
        self.inequalities = inequalities


def expected_bits(system: System) -> int:
    """Hadamard's bound on the minors of the weights, which no reduced weight exceeds."""
    sizes = sorted([sum([weight * weight for weight in row[:-1]]).bit_length() for row in system.equations])
    return sum(sizes[-system.width :]) // 2


def reduce_exactly(system: System, budget: Budget) -> Reduction | None:
    """None if the budget runs out. Inequalities are carried along and never pivoted on."""
    bits = expected_bits(system)
    rows = [reduced(row) for row in system.equations] + system.inequalities
    cancel = eliminated if bits <= SMALL_BITS else eliminated_with_gmp
    unused = list(range(len(system.equations)))
    pivots: dict[int, int] = {}
    for column in reversed(range(system.width)):
        candidates = [number for number in unused if rows[number][column]]
        if not candidates:
            continue
        # The sparsest pivot row causes the least fill.
        pivot = pivots[column] = max(candidates, key=lambda number: rows[number].count(0))
        unused.remove(pivot)
        for number, row in enumerate(rows):
            if row[column] and number != pivot:
                if not budget.spend((system.width + 10) * (1 + bits / 64)):
                    return None
                rows[number] = cancel(row, rows[pivot], column)
    rows = [list(map(int, row)) for row in rows]
    return Reduction(
        {column: rows[number] for column, number in pivots.items()},
        [rows[number] for number in unused],
        rows[len(system.equations) :],
    )


def eliminated_with_gmp(row: Row, other: Row, column: int) -> Row:
    import gmpy2

    keep, take = gmpy2.mpz(abs(other[column])), gmpy2.mpz(-row[column] if other[column] > 0 else row[column])
    total = [keep * mine + take * theirs for mine, theirs in zip(row, other)]
    divisor = gmpy2.gcd(*total) or 1
    return [gmpy2.divexact(entry, divisor) for entry in total]


def has_integer_solution(reduction: Reduction, budget: Budget) -> bool:
    """Whether the equations can be solved in integers, domains aside. True also if the budget runs out.

    Each row asks that its free terms equal its constant modulo its pivot. So the column of constants must lie in the
    lattice of the free and pivot columns, which is made triangular one row at a time, as for Hermite's normal form.
    """
    if any(row[-1] for row in reduction.leftovers):
        return False
    congruences = [(abs(row[column]), row) for column, row in reduction.pivots.items() if abs(row[column]) > 1]
    if not congruences:
        return True
    moduli = [modulus for modulus, _ in congruences]
    *generators, target = map(list, zip(*[[entry % modulus for entry in row] for modulus, row in congruences]))
    for index, modulus in enumerate(moduli):
        generators = [generator for generator in generators if any(generator)]
        if not budget.spend(len(generators) * len(moduli) * (2 + modulus.bit_length() / 16)):
            return True
        # A lattice vector that is zero before the index and has the smallest possible `step` there
        step, leader = modulus, [0] * len(moduli)
        for generator in generators:
            if generator[index]:
                divisor = gcd(step, generator[index])
                own, other = step // divisor, generator[index] // divisor
                inverse = pow(other, -1, own)
                merged = blend((1 - inverse * other) // own, leader, inverse, generator, moduli)
                generator[:] = blend(-other, leader, own, generator, moduli)
                step, leader = divisor, merged
        if target[index] % step:
            return False
        target = blend(1, target, -(target[index] // step), leader, moduli)
    return True


def blend(weight: int, first: list[int], other_weight: int, second: list[int], moduli: list[int]) -> list[int]:
    return [(weight * one + other_weight * two) % modulus for one, two, modulus in zip(first, second, moduli)]
