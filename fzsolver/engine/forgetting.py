"""Keeps memory level: deletes the less useful learnt clauses, and the literals that only they held."""

import cython
from cython.cimports.fzsolver.engine.clauses import (
    BINARY,
    DELETED,
    HEADER_WORDS,
    PERMANENT,
    Clauses,
    clause_at,
    literals_of,
)
from cython.cimports.fzsolver.engine.ladder import drop_unused_rungs
from cython.cimports.fzsolver.engine.types import (
    AT_LEAST,
    BY_CLAUSE,
    NO_VIEW,
    NOWHERE,
    UNUSED,
    Lit,
    Meaning,
    data_of,
    kind_of,
    reason_of,
)
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

# Clauses of this glue or less go last, but they do go: otherwise they would pile up.
GOOD_GLUE = cython.declare(cython.int, 2)
GOOD_GLUE_BONUS = cython.declare(cython.double, 1e12)


def forget_clauses(clauses: Clauses, share: cython.double) -> cython.bint:
    if clauses.learnt.empty():
        return True
    start = clauses.learnt[0]
    unwatch_from(clauses, start)
    mark_deleted(clauses, share)
    return compact_from(clauses, start)


@cython.cfunc
def unwatch_from(clauses: Clauses, start: cython.int) -> cython.bint:
    cleaned: vector[cython.char] = vector[cython.char](clauses.watches.size())
    reference = start
    while reference < cython.cast(cython.int, clauses.arena.size()):
        for side in range(2):
            literal: Lit = literals_of(clause_at(clauses, reference))[side] ^ 1
            if cleaned[literal]:
                continue
            cleaned[literal] = True
            kept: cython.size_t = 0
            for watch in clauses.watches[literal]:
                if watch.clause < start:
                    clauses.watches[literal][kept] = watch
                    kept += 1
            clauses.watches[literal].resize(kept)
            if clauses.watches[literal].capacity() > 8 * kept + 64:
                clauses.watches[literal].shrink_to_fit()
        reference += HEADER_WORDS + clause_at(clauses, reference).size
    return True


@cython.cfunc
def mark_deleted(clauses: Clauses, share: cython.double) -> cython.bint:
    store = clauses.store
    ranking: vector[pair[cython.double, cython.int]] = vector[pair[cython.double, cython.int]]()
    for reference in clauses.learnt:
        clause = clause_at(clauses, reference)
        first = literals_of(clause)[0]
        position = store.positions[first >> 1] if store.truth[first] > 0 else NOWHERE
        if position != NOWHERE and store.trail[position].reason == reason_of(BY_CLAUSE, reference):
            continue
        worth: cython.double = clause.activity * (GOOD_GLUE_BONUS if clause.glue <= GOOD_GLUE else 1.0 / clause.glue)
        for index in range(clause.size):
            literal = literals_of(clause)[index]
            if store.truth[literal] > 0 and store.positions[literal >> 1] == NOWHERE:
                worth = -1
        ranking.push_back(pair[cython.double, cython.int](worth, reference))
    sort(ranking.begin(), ranking.end())
    for rank in range(ranking.size()):
        if rank < share * ranking.size() or ranking[rank].first < 0:
            clause_at(clauses, ranking[rank].second).glue = DELETED
    return True


@cython.cfunc
def compact_from(clauses: Clauses, start: cython.int) -> cython.bint:
    store = clauses.store
    end: cython.int = clauses.arena.size()
    reference = target = start
    # `resume` holds each clause's new place while the trail is corrected.
    while reference < end:
        clause = clause_at(clauses, reference)
        clause.resume = target
        target += 0 if clause.glue == DELETED else HEADER_WORDS + clause.size
        reference += HEADER_WORDS + clause.size
    for position in range(store.trail.size()):
        reason = store.trail[position].reason
        # The root's events are never explained, so their clauses may be gone.
        if store.trail[position].level > 0 and kind_of(reason) == BY_CLAUSE and data_of(reason) >= start:
            store.trail[position].reason = reason_of(BY_CLAUSE, clause_at(clauses, data_of(reason)).resume)
    clauses.learnt.clear()
    clauses.learnt_literals = 0
    reference = start
    while reference < end:
        header = clause_at(clauses, reference)[0]
        if header.glue != DELETED:
            for word in range(HEADER_WORDS + header.size):
                clauses.arena[header.resume + word] = clauses.arena[reference + word]
            clause_at(clauses, header.resume).resume = 2
            clauses.watch(header.resume)
            if header.glue != PERMANENT:
                clauses.learnt.push_back(header.resume)
                clauses.learnt_literals += header.size
        reference += HEADER_WORDS + header.size
    clauses.arena.resize(target)
    return True


def forget_literals(clauses: Clauses) -> cython.bint:
    """Frees the bounds' literals that nothing refers to. The store must have no changes waiting."""
    store = clauses.store
    held: vector[cython.char] = vector[cython.char](store.positions.size())
    for reference in clauses.learnt:
        clause = clause_at(clauses, reference)
        for index in range(clause.size):
            held[literals_of(clause)[index] >> 1] = True
    for level in store.levels:
        if level.decision.subject < 0:
            held[~level.decision.subject >> 1] = True
    for view in range(0, cython.cast(cython.int, store.ladders.size()), 2):
        spare_before = store.spare_literals.size()
        for rung in store.ladders[view]:
            literal = rung.literal
            if not (held[literal >> 1] or store.meanings[literal].pinned or in_binary_clause(clauses, literal)):
                assert store.meanings[literal].kind == AT_LEAST
                store.meanings[literal] = store.meanings[literal ^ 1] = Meaning(0, NO_VIEW, UNUSED, False)
                store.truth[literal] = store.truth[literal ^ 1] = 0
                store.spare_literals.push_back(literal & ~1)
        if store.spare_literals.size() > spare_before:
            drop_unused_rungs(store, view)
            drop_unused_rungs(store, view ^ 1)
    return True


@cython.cfunc
def in_binary_clause(clauses: Clauses, literal: Lit) -> cython.bint:
    for sign in range(2):
        if cython.cast(cython.size_t, literal ^ sign) < clauses.watches.size():
            for watch in clauses.watches[literal ^ sign]:
                if watch.clause == BINARY:
                    return True
    return False
