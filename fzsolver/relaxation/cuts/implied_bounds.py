"""Implied bounds: what propagation makes of the other columns when a fractional literal is set either way."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import is_open
from cython.cimports.fzsolver.engine.types import Lit, literal_atom
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import add_up
from cython.cimports.fzsolver.relaxation.combination import Combination
from cython.cimports.fzsolver.relaxation.cuts.knapsacks import add_side
from cython.cimports.fzsolver.relaxation.relaxation import Relaxation
from cython.cimports.libc.math import INFINITY
from cython.cimports.libcpp.vector import vector

WORK_PER_ROUND = cython.declare(i64, 2_000_000)
MOST_PER_PROBE = cython.declare(cython.int, 5)
LEAST_EXCESS = cython.declare(cython.double, 1e-3)


def separate(relaxation: Relaxation) -> None:
    """At the root."""
    pool, engine, store = relaxation.pool, relaxation.engine, relaxation.pool.store
    cut, signs = Combination(pool), store.last_signs
    end: i64 = store.work + WORK_PER_ROUND
    # Only a column that is off a bound can break an implied one.
    inner: vector[cython.int] = vector[cython.int]()
    for index in pool.active:
        if pool.columns[index].value > pool.columns[index].root_low:
            inner.push_back(index)
    for index in relaxation.fractional:
        for is_negated in range(2 if pool.columns[index].subject < 0 and store.work < end else 0):
            literal: Lit = ~pool.columns[index].subject ^ is_negated
            if is_open(store, literal) and store.decide(literal_atom(literal)) and engine.propagate():
                cut_below(cut, 2 * index + is_negated, cython.address(inner))
            engine.backtrack(0)
    store.last_signs = signs


@cython.cfunc
def cut_below(cut: Combination, side: cython.int, inner: cython.pointer[vector[cython.int]]) -> cython.bint:
    """With that side of a column set: `sign * x + gain * side <= the root's bound`."""
    pool, found = cut.pool, 0
    truth: cython.double = 1 - pool.columns[side >> 1].value if side & 1 else pool.columns[side >> 1].value
    pool.store.work += 4 * inner.size()
    for index in inner[0]:
        column = cython.address(pool.columns[index])
        for is_lower in range(2 if index != side >> 1 and found < MOST_PER_PROBE else 0):
            most: cython.double = -column.root_low if is_lower else column.root_high
            implied: cython.double = (column.subject < 0 and not is_lower) - pool.least(column.subject ^ (not is_lower))
            gain: cython.double = -add_up(implied, -most)
            if (
                0 < gain < INFINITY
                and (-column.value if is_lower else column.value) + gain * truth > most + LEAST_EXCESS
            ):
                cut.clear()
                cut.limit = most
                cut.add_term(index, -1 if is_lower else 1)
                add_side(cut, side, gain)
                found += cut.offer("implied bound")
    return True
