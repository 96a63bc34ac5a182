"""Gives a variable its literals: `x >= v` one at a time as they are needed, `x = v` all at once."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import Store, is_fixed, lower, position_of, spend, upper
from cython.cimports.fzsolver.engine.types import (
    AT_LEAST,
    BY_FACT,
    EQUAL,
    FALSE,
    NOWHERE,
    TRUE,
    UNEQUAL,
    UNUSED,
    Lit,
    Meaning,
    Rung,
    ValueSet,
    View,
    reason_of,
)
from cython.cimports.fzsolver.intervals.machine import i64, u64
from cython.cimports.libcpp.algorithm import sort

from fzsolver.common.type_names import Any


def rung_index(store: Store, view: View, bound: i64) -> cython.int:
    """The index of the first rung at or above the bound."""
    low: cython.int = 0
    high: cython.int = store.ladders[view].size()
    while low < high:
        middle = (low + high) >> 1
        if store.ladders[view][middle].bound < bound:
            low = middle + 1
        else:
            high = middle
    return low


def bound_literal(store: Store, view: View, bound: i64) -> Lit:
    """The literal `view >= bound`, at any level. Unless its caller pins it, it goes when no clause holds it."""
    if bound > upper(store, view):
        return bound_literal(store, view ^ 1, 1 - bound) ^ 1
    position: cython.int = NOWHERE
    if bound <= lower(store, view):
        position = position_of(store, view, bound)
        if position == NOWHERE or store.trail[position].level == 0:
            return TRUE
    index = rung_index(store, view, bound)
    if index < cython.cast(cython.int, store.ladders[view].size()) and store.ladders[view][index].bound == bound:
        return store.ladders[view][index].literal
    literal = store.new_literal()
    add_rung(store, view, bound, literal)
    store.meanings[literal].pinned = store.meanings[literal ^ 1].pinned = False
    if position != NOWHERE:
        store.truth[literal] = 1
        store.truth[literal ^ 1] = -1
        store.positions[literal >> 1] = position
        store.last_signs[literal >> 1] = 0
        store.sides[view].climbed += 1
    return literal


def add_rung(store: Store, view: View, bound: i64, literal: Lit) -> cython.bint:
    """Makes a plain, open literal mean `view >= bound`."""
    assert literal > FALSE
    spend(store, store.ladders[view].size() >> 6)
    for _ in range(2):
        store.meanings[literal] = Meaning(bound, view, AT_LEAST, True)
        store.ladders[view].insert(store.ladders[view].begin() + rung_index(store, view, bound), Rung(bound, literal))
        view, bound, literal = view ^ 1, 1 - bound, literal ^ 1
    return True


@cython.cfunc
@cython.exceptval(check=False)
def is_lower(first: Rung, second: Rung) -> cython.bint:
    return first.bound < second.bound


def add_rungs(store: Store, view: View, bounds: Any) -> cython.bint:
    """At the root. One at a time, each would shift a whole ladder."""
    known = {rung.bound for rung in store.ladders[view]}
    for wanted in bounds:
        if wanted not in known and lower(store, view) < wanted <= upper(store, view):
            known.add(wanted)
            bound: i64 = wanted
            literal = store.new_literal()
            store.meanings[literal] = Meaning(bound, view, AT_LEAST, True)
            store.meanings[literal ^ 1] = Meaning(1 - bound, view ^ 1, AT_LEAST, True)
            store.ladders[view].push_back(Rung(bound, literal))
            store.ladders[view ^ 1].push_back(Rung(1 - bound, literal ^ 1))
    for side in range(2):
        sort(store.ladders[view ^ side].begin(), store.ladders[view ^ side].end(), is_lower)
    return True


def drop_unused_rungs(store: Store, view: View) -> cython.bint:
    kept: cython.int = 0
    climbed: cython.int = 0
    for index in range(store.ladders[view].size()):
        rung = store.ladders[view][index]
        if store.meanings[rung.literal].kind != UNUSED:
            store.ladders[view][kept] = rung
            kept += 1
            climbed += rung.bound <= lower(store, view)
    store.ladders[view].resize(kept)
    store.sides[view].climbed = climbed
    return True


def add_value_literals(store: Store, view: View) -> cython.bint:
    """At the root, gives every value between the bounds its literal."""
    view &= ~1
    first = lower(store, view)
    span: cython.int = upper(store, view) - first + 1
    first_literal: Lit = store.truth.size()
    store.sides[view].values = store.sides[view ^ 1].values = store.value_sets.size()
    store.value_sets.push_back(ValueSet(first, first_literal, store.present.size() * 64, False))
    store.present.resize(store.present.size() + (span + 63) // 64, ~cython.cast(u64, 0))
    for offset in range(span):
        literal = store.append_literal()
        store.meanings[literal] = Meaning(first + offset, view, EQUAL, True)
        store.meanings[literal ^ 1] = Meaning(first + offset, view, UNEQUAL, True)
    return not is_fixed(store, view) or store.assign(first_literal, reason_of(BY_FACT, 0))
