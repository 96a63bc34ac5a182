"""Probing: what each literal implies by propagation alone. One that fails is false at the root."""

import cython
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.store import is_false, is_open
from cython.cimports.fzsolver.engine.types import BY_FACT, NOWHERE, PLAIN, UNUSED, Lit, literal_atom, reason_of
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.libcpp.vector import vector


def probe(engine: Engine, budget: i64) -> bool:
    """At the root. Returns False if there is no solution."""
    store = engine.store
    end = store.work + budget
    # A literal that another probe implied cannot fail if that one did not.
    implied: vector[cython.char] = vector[cython.char](store.truth.size())
    signs = store.last_signs
    consistent = engine.propagate()
    literal: Lit = 0
    while consistent and store.work < end and literal + 1 < cython.cast(Lit, implied.size()):
        literal += 1
        kind = store.meanings[literal].kind
        if implied[literal] or not is_open(store, literal) or kind == UNUSED or (literal & 1 and kind != PLAIN):
            continue
        store.forget_root_events()
        survives = store.decide(literal_atom(literal)) and engine.propagate()
        for position in range(store.trail.size() if survives else 0):
            if store.trail[position].subject < 0:
                implied[~store.trail[position].subject] = True
        engine.backtrack(0)
        engine.spend(20)
        consistent = survives or (store.assign(literal ^ 1, reason_of(BY_FACT, 0)) and engine.propagate())
    store.last_signs = signs
    return consistent


def exclusions(engine: Engine, literals: list[int], budget: i64) -> list[tuple[int, int]]:
    """At the root, after propagation: pairs of these literals of which one falsifies the other."""
    store, pairs = engine.store, []
    end = store.work + budget
    members: vector[Lit] = cython.cast(vector[Lit], literals)
    signs = store.last_signs
    for literal in members:
        if store.work < end and is_open(store, literal):
            if store.decide(literal_atom(literal)) and engine.propagate():
                for other in members:
                    if is_false(store, other) and store.positions[other >> 1] != NOWHERE:
                        pairs.append((literal, other))
                        store.work += 100
            engine.backtrack(0)
            engine.spend(20 + members.size() // 4)
    store.last_signs = signs
    return pairs
