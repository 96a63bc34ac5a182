"""Neighbourhoods around the LP's point: RINS (Danna, Rothberg and Le Pape, 2005) keeps the columns on which it agrees
with the best solution, and RENS (Berthold, 2014) keeps each column beside its value."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.activity import Activity, best_value
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.relaxation.pool import is_binary
from cython.cimports.fzsolver.relaxation.relaxation import Relaxation
from cython.cimports.libc.math import ceil, fabs, floor
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

TOLERANCE = cython.declare(cython.double, 1e-6)
# With this share of binaries, the general integers are left to follow them.
ENOUGH_BINARIES = cython.declare(cython.double, 0.2)


def assumptions(
    relaxation: Relaxation, activity: Activity | None, random: Random, free_share: cython.double
) -> list[tuple[int, int]]:
    """At the root, after a solve. RINS with an activity's best solution, and otherwise RENS.

    A share of the columns that could be kept is freed too, mostly those whose reduced costs are least.
    """
    pool = relaxation.pool
    binaries: cython.int = 0
    integers: cython.int = 0
    for index in pool.active:
        binaries += is_binary(cython.address(pool.columns[index]))
        integers += pool.columns[index].is_integer
    ranked: vector[pair[cython.double, cython.int]] = vector[pair[cython.double, cython.int]]()
    for index in pool.active:
        column = cython.address(pool.columns[index])
        counts: cython.bint = is_binary(column) or (column.is_integer and binaries < ENOUGH_BINARIES * integers)
        if counts and column.low < column.high and (column.subject < 0 or not pool.store.sides[column.subject].opaque):
            if activity is None or fabs(best_value(activity, column.subject) - column.value) < 0.1:
                cost: cython.double = (
                    fabs(relaxation.total.weights[index]) + 0.02 * pool.rows[0].norm / (1 + integers) ** 0.5
                )
                ranked.push_back(pair[cython.double, cython.int](-cost * (0.1 + random.fraction()), index))
    sort(ranked.begin(), ranked.end())
    pool.store.work += 60 * ranked.size()
    atoms = []
    for at in range(cython.cast(cython.size_t, (1 - free_share) * ranked.size())):
        column = cython.address(pool.columns[ranked[at].second])
        value: cython.double = column.value if activity is None else best_value(activity, column.subject)
        low, high = floor(value + TOLERANCE), ceil(value - TOLERANCE)
        if low > column.low:
            atoms.append((column.subject, int(low)))
        if high < column.high:
            atoms.append((column.subject ^ 1, -int(high)))
    return atoms
