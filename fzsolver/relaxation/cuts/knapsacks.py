"""One side of a row as a knapsack on its binaries, for covers and cliques."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.types import TRUE
from cython.cimports.fzsolver.intervals.real import add_up, mul_up
from cython.cimports.fzsolver.relaxation.combination import Combination
from cython.cimports.fzsolver.relaxation.cuts.knapsacks import Item
from cython.cimports.fzsolver.relaxation.pool import Pool, is_binary
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector


def read_knapsack(
    pool: Pool, index: cython.int, sign: cython.int, items: cython.pointer[vector[Item]]
) -> cython.double:
    """Returns the capacity, with every other column at its lightest. Weights are rounded down, and it up."""
    row = pool.rows[index]
    capacity: cython.double = row.high if sign > 0 else -row.low
    items.clear()
    if capacity == INFINITY or row.guard != TRUE:
        return INFINITY
    pool.store.work += 3 * (row.end - row.start)
    for at in range(row.start, row.end):
        column, weight = cython.address(pool.columns[pool.entries[at].column]), sign * pool.entries[at].weight
        end: cython.double = column.root_low if weight > 0 else column.root_high
        capacity = add_up(capacity, add_up(mul_up(-weight, end), mul_up(mul_up(row.fuzz, fabs(weight)), fabs(end))))
        if is_binary(column):
            least: cython.double = -add_up(-fabs(weight), mul_up(row.fuzz, fabs(weight)))
            items.push_back(
                Item(
                    least, column.value if weight > 0 else 1 - column.value, 2 * pool.entries[at].column + (weight < 0)
                )
            )
    return capacity


def add_side(cut: Combination, side: cython.int, weight: cython.double) -> cython.bint:
    return cut.add_term(side >> 1, -weight if side & 1 else weight) and cut.add_limit(-weight, side & 1)


def weighs_more(first: Item, second: Item) -> cython.bint:
    return first.weight > second.weight or (first.weight == second.weight and first.side < second.side)
