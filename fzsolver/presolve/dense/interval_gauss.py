"""Interval Gauss-Jordan elimination (sections 3.1 and 3.2 of the paper).

The preconditioner is found in plain floating point, where an error costs only strength. It is then applied to the
given rows in interval arithmetic, which makes the result safe.
"""

from __future__ import annotations

from fzsolver.presolve.dense.budget import Budget
from fzsolver.presolve.dense.interval_rows import LARGEST_ENTRY, IntervalRow, combination, enclosed, opposite
from fzsolver.presolve.dense.system import System

# An entry this small, in a row that began with a largest weight of 1, is taken for rounding error.
SMALLEST_PIVOT = 1e-11


def precondition(system: System, in_search_order: bool, budget: Budget) -> tuple[list[IntervalRow], list[IntervalRow]]:
    """The useful rows, and those of dependent equations, which can at most show a conflict. All are inequalities."""
    given, count = system.equations + system.inequalities, len(system.equations)
    if system.largest_number() > LARGEST_ENTRY or not budget.spend(8 * len(given) * count * (system.width + count)):
        return [], []
    # Each row: its weights, then its multiplier for each equation. An inequality has `scale` times itself too.
    scales = [1 / (max(map(abs, row[:-1])) or 1) for row in given]
    tableau = [
        [weight * scale for weight in row[:-1]] + [scale * (number == other) for other in range(count)]
        for number, (row, scale) in enumerate(zip(given, scales))
    ]
    dependent = reduce_roughly(tableau, count, system.width, in_search_order, budget)
    equations = [enclosed(row) for row in system.equations]
    useful: list[IntervalRow] = []
    leftovers: list[IntervalRow] = []
    for number, row in enumerate(tableau):
        budget.stop.check()
        multipliers = row[system.width :]
        if number >= count:
            if carried := combination([*multipliers, scales[number]], [*equations, enclosed(given[number])]):
                useful.append(carried)
        elif equation := combination(multipliers, equations):
            (leftovers if number in dependent else useful).extend([equation, opposite(equation)])
    return useful, leftovers


def reduce_roughly(
    tableau: list[list[float]], count: int, width: int, in_search_order: bool, budget: Budget
) -> list[int]:
    """Pivots on the first `count` rows only, and returns those of them that gave no pivot.

    The pivot is the largest entry left, as in the paper, or else the largest of the last column that has one.
    """
    unused, columns = list(range(count)), list(range(width))
    while unused and columns:
        offered = columns[-1:] if in_search_order else columns
        size, pivot, column = max([(abs(tableau[row][column]), row, column) for row in unused for column in offered])
        columns.remove(column)
        if not size > SMALLEST_PIVOT:
            continue
        unused.remove(pivot)
        divisor = tableau[pivot][column]
        leader = tableau[pivot] = [entry / divisor for entry in tableau[pivot]]
        for number, row in enumerate(tableau):
            budget.stop.check()
            if number != pivot and (factor := row[column]):
                tableau[number] = [mine - factor * theirs for mine, theirs in zip(row, leader)]
    return unused
