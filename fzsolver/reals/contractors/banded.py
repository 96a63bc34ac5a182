"""Interval Gaussian elimination that keeps to each row's band. It needs no preconditioner, which would be dense, and
succeeds on the diagonally dominant systems that discretised problems give."""

import cython
from cython.cimports.fzsolver.intervals.real import Interval, cofactor_within, minus, plus, point, times
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

# Elimination is for matrices that are at most this full.
FULLEST = cython.declare(cython.double, 0.25)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_zero(entry: Interval) -> cython.bint:
    return entry.low == 0 and entry.high == 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def least_size(entry: Interval) -> cython.double:
    return 0 if entry.low <= 0 <= entry.high else min(fabs(entry.low), fabs(entry.high))


def solve_banded(
    matrix: cython.pointer[Interval],
    right: cython.pointer[Interval],
    solution: cython.pointer[Interval],
    size: cython.int,
) -> cython.longlong:
    """Encloses every x with `matrix * x = right`, and spoils both. Returns the work, or 0 if it fails.

    Success also shows that every matrix in the enclosure is regular.
    """
    everything = Interval(-INFINITY, INFINITY)
    starting: vector[vector[cython.int]] = vector[vector[cython.int]](size + 1)
    ends: vector[cython.int] = vector[cython.int](size, 0)
    work: cython.longlong = 1
    for row in range(size):
        start: cython.int = size
        for column in range(size):
            if not is_zero(matrix[row * size + column]):
                start, ends[row] = min(start, column), column + 1
        starting[start].push_back(row)
        work += max(ends[row] - start, 0)
    if work > FULLEST * size * size + 10:
        return 0
    pivots: vector[cython.int] = vector[cython.int](size, -1)
    for column in range(size):
        best: cython.double = 0
        for row in starting[column]:
            if least_size(matrix[row * size + column]) > best:
                best, pivots[column] = least_size(matrix[row * size + column]), row
        if best == 0:
            return 0
        chosen = pivots[column]
        for row in starting[column]:
            if row != chosen:
                factor = cofactor_within(everything, matrix[row * size + column], matrix[chosen * size + column])
                for at in range(column + 1, ends[chosen]):
                    matrix[row * size + at] = minus(matrix[row * size + at], times(factor, matrix[chosen * size + at]))
                right[row] = minus(right[row], times(factor, right[chosen]))
                if ends[chosen] > ends[row]:
                    ends[row] = ends[chosen]
                starting[column + 1].push_back(row)
                work += 2 * (ends[chosen] - column)
    for column in range(size - 1, -1, -1):
        chosen, rest = pivots[column], point(0)
        for at in range(column + 1, ends[chosen]):
            rest = minus(rest, times(matrix[chosen * size + at], solution[at]))
        solution[column] = cofactor_within(everything, plus(right[chosen], rest), matrix[chosen * size + column])
    return work
