"""Spells a reason out as atoms, on top of the store's notes. The caller reads them and takes them off again."""

import cython
from cython.cimports.fzsolver.engine.clauses import clause_at, literals_of
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, position_of, upper, value_literal
from cython.cimports.fzsolver.engine.types import (
    BY_BOUNDS,
    BY_CLAUSE,
    BY_HOLES,
    BY_LITERAL,
    BY_NOTES,
    BY_PASSING,
    BY_PATH,
    Position,
    Reason,
    View,
    bound_atom,
    data_of,
    kind_of,
    literal_atom,
    negated,
)
from cython.cimports.fzsolver.intervals.machine import append, i64


def explain_event(engine: Engine, position: Position, needed: i64) -> cython.bint:
    store = engine.store
    event = store.trail[position]
    kind, data = kind_of(event.reason), data_of(event.reason)
    if kind == BY_HOLES:
        return explain_holes(store, data, event.old_bound, needed)
    if kind == BY_PASSING:
        value = store.meanings[~event.subject].value
        append(store.notes)[0] = bound_atom(data, 1 - value if data & 1 else value + 1)
    elif kind == BY_BOUNDS:
        meaning = store.meanings[data]
        append(store.notes)[0] = bound_atom(meaning.view, meaning.value)
        append(store.notes)[0] = bound_atom(meaning.view ^ 1, -meaning.value)
    else:
        explain_reason(engine, event.reason, needed, position, event.level)
    return True


def explain_conflict(engine: Engine) -> cython.bint:
    store = engine.store
    failed = store.failed_atom
    if failed.subject >= 0 and kind_of(store.failed_reason) >= 0:
        failed.bound = upper(store, failed.subject) + 1
    append(store.notes)[0] = negated(failed)
    return explain_reason(engine, store.failed_reason, failed.bound, store.trail.size(), store.level)


@cython.cfunc
def explain_holes(store: Store, view: View, start: i64, needed: i64) -> cython.bint:
    if position_of(store, view, start) >= 0:
        append(store.notes)[0] = bound_atom(view, start)
    for value in range(start, needed):
        append(store.notes)[0] = literal_atom(value_literal(store, view, value) ^ 1)
    return True


@cython.cfunc
def explain_reason(engine: Engine, reason: Reason, needed: i64, position: Position, level: cython.int) -> cython.bint:
    kind, data = kind_of(reason), data_of(reason)
    if kind >= 0:
        cython.cast(Propagator, engine.slots[kind].propagator).explain(engine.store, data, needed, position)
        engine.store.open_notes = 0
    elif kind == BY_LITERAL:
        append(engine.store.notes)[0] = literal_atom(data)
    elif kind == BY_CLAUSE:
        clause = clause_at(engine.clauses, data)
        for index in range(1, clause.size):
            append(engine.store.notes)[0] = literal_atom(literals_of(clause)[index] ^ 1)
    elif kind == BY_NOTES:
        for index in range(data - engine.store.notes[data].subject, data):
            atom = engine.store.notes[index]
            append(engine.store.notes)[0] = atom
    elif kind == BY_PATH:
        for index in range(level):
            append(engine.store.notes)[0] = engine.store.levels[index].decision
    return True
