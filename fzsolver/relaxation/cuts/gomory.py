"""Gomory's mixed-integer cuts: the rounding of a row of the simplex tableau."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.types import TRUE
from cython.cimports.fzsolver.relaxation.cuts.rounding import Rounder
from cython.cimports.fzsolver.relaxation.pool import distance_to_whole
from cython.cimports.fzsolver.relaxation.relaxation import Relaxation
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

MOST_ROWS, WORK_PER_ROUND = 60, 1_000_000
LEAST_FRACTION = cython.declare(cython.double, 0.02)
# A dense cut slows every later solve.
DENSEST, DENSEST_SHARE = 60, 0.05


def separate(relaxation: Relaxation) -> None:
    pool, rounder = relaxation.pool, Rounder(relaxation.pool)
    multipliers: vector[cython.double] = vector[cython.double]()
    ranked = []
    for place, basic in enumerate(relaxation.program.basic_columns()):
        if basic >= 0 and pool.columns[pool.active[basic]].is_integer:
            distance = distance_to_whole(pool.columns[pool.active[basic]].value)
            if distance > LEAST_FRACTION:
                ranked.append((-distance, place))
    rounder.longest = DENSEST + int(DENSEST_SHARE * pool.active.size())
    end: cython.longlong = pool.store.work + WORK_PER_ROUND
    for _, place in sorted(ranked)[:MOST_ROWS]:
        if pool.store.work > end:
            break
        relaxation.program.read_tableau_row(place, cython.address(multipliers))
        for sign in range(-1, 2, 2):
            rounder.clear()
            for at in range(multipliers.size()):
                row = pool.loaded[at]
                if fabs(multipliers[at]) * pool.rows[row].norm > 1e-10 and pool.rows[row].guard == TRUE:
                    rounder.add_row(row, sign * multipliers[at])
            if rounder.round("Gomory", 1):
                break
