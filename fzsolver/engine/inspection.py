"""Shows the engine's reasoning as plain data, so that an independent checker can test every explanation.

A fact is `("bound", view, least)`, `("equal", view, value)`, `("unequal", view, value)` or `("literal", literal)`.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.clauses import clause_at, literals_of
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.explanation import explain_conflict, explain_event
from cython.cimports.fzsolver.engine.store import holds, is_open, position_of
from cython.cimports.fzsolver.engine.types import (
    AT_LEAST,
    BY_DECISION,
    EQUAL,
    PLAIN,
    Atom,
    Position,
    kind_of,
    literal_atom,
)

from fzsolver.common.type_names import Any

Fact = tuple[Any, ...]


@cython.cfunc
def as_fact(exact: Exact, atom: Atom) -> Fact:
    if atom.subject >= 0:
        return "bound", atom.subject, exact.value_of(atom.subject, atom.bound)
    meaning = exact.store.meanings[~atom.subject]
    if meaning.kind == PLAIN:
        return "literal", ~atom.subject
    kind = "bound" if meaning.kind == AT_LEAST else "equal" if meaning.kind == EQUAL else "unequal"
    return kind, meaning.view, meaning.value


@cython.cfunc
def take_notes(exact: Exact, start: cython.size_t, before: Position) -> list[Fact]:
    store = exact.store
    facts = []
    for index in range(start, store.notes.size()):
        atom = store.notes[index]
        at = store.positions[~atom.subject >> 1] if atom.subject < 0 else position_of(store, atom.subject, atom.bound)
        if not holds(store, atom) or at >= before:
            raise AssertionError(f"an explanation names {as_fact(exact, atom)}, which did not hold at the time")
        if at >= 0:
            facts.append(as_fact(exact, atom))
    store.notes.resize(start)
    return facts


def implications(engine: Engine, exact: Exact) -> list[tuple[list[Fact], Fact]]:
    """The premises and conclusion of each event at the current level. A bound is also asked for at its weakest."""
    store = engine.store
    found = []
    for position in range(store.levels.back().events, cython.cast(Position, store.trail.size())):
        event = store.trail[position]
        if kind_of(event.reason) != BY_DECISION:
            for needed in {event.bound, event.old_bound + 1} if event.subject >= 0 else {0}:
                start = store.notes.size()
                explain_event(engine, position, needed)
                found.append((take_notes(exact, start, position), as_fact(exact, Atom(needed, event.subject))))
    return found


def conflict(engine: Engine, exact: Exact) -> list[Fact]:
    """Facts that cannot all hold."""
    start = engine.store.notes.size()
    explain_conflict(engine)
    return take_notes(exact, start, engine.store.trail.size())


def learnt_clauses(engine: Engine, exact: Exact) -> list[list[Fact]]:
    clauses = []
    for reference in engine.clauses.learnt:
        clause = clause_at(engine.clauses, reference)
        clauses.append([as_fact(exact, literal_atom(literals_of(clause)[index])) for index in range(clause.size)])
    return clauses


def assignment(exact: Exact) -> tuple[list[Any], list[int]]:
    """Every view's lower bound, and every literal's truth."""
    views = range(exact.store.bounds.size())
    return [exact.lower(view) for view in views], [truth for truth in exact.store.truth]


def open_literals(exact: Exact) -> list[int]:
    return [literal for literal in range(exact.store.truth.size()) if is_open(exact.store, literal)]


def decide(engine: Engine, literal: cython.int) -> bool:
    return engine.store.decide(literal_atom(literal)) and engine.propagate()


def decide_bound(engine: Engine, exact: Exact, view: cython.int, bound: Any) -> bool:
    return engine.store.decide(exact.decision(view, bound)) and engine.propagate()
