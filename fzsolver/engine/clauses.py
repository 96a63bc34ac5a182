"""Clauses with two watched literals, blockers, and binary clauses kept in the watch lists alone."""

import cython
from cython.cimports.fzsolver.engine.clauses import BINARY, HEADER_WORDS, PERMANENT, Watch, clause_at, literals_of
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import (
    BY_CLAUSE,
    BY_FACT,
    BY_LITERAL,
    CLAUSES_WAIT,
    FALSE,
    NOWHERE,
    Lit,
    reason_of,
)
from cython.cimports.fzsolver.intervals.machine import append
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

ARENA_LIMIT = cython.declare(cython.size_t, 2**31 - 1)


class Clauses:
    arena: vector[cython.int]
    watches: vector[vector[Watch]]
    learnt: vector[cython.int]
    scratch: vector[Lit]

    def __init__(self, store: Store) -> None:
        self.store = store
        self.learnt_literals = self.permanent_count = 0

    def add(self, literals: cython.pointer[vector[Lit]], glue: cython.int) -> cython.bint:
        """It lasts if its glue is PERMANENT. Above the root, at least two of its literals must not be false."""
        store = self.store
        if store.witness is not None:
            store.witness.check_clause(literals[0], "an added clause")
        sort(literals.begin(), literals.end())
        self.scratch.clear()
        open_count: cython.int = 0
        previous: Lit = -2
        for literal in literals[0]:
            settled: cython.bint = store.truth[literal] != 0 and store.positions[literal >> 1] == NOWHERE
            if literal == previous ^ 1 or (settled and store.truth[literal] > 0):
                return True
            if literal != previous and not settled:
                self.scratch.push_back(literal)
                if store.truth[literal] >= 0:
                    self.scratch[self.scratch.size() - 1] = self.scratch[open_count]
                    self.scratch[open_count] = literal
                    open_count += 1
            previous = literal
        if self.scratch.size() < 2:
            return store.assign(FALSE if self.scratch.empty() else self.scratch[0], reason_of(BY_FACT, 0))
        self.attach(cython.address(self.scratch), glue)
        self.permanent_count += glue == PERMANENT
        return True

    def attach(self, literals: cython.pointer[vector[Lit]], glue: cython.int) -> cython.int:
        """Stores a clause of two or more literals, watching the first two. Returns its reference, or BINARY."""
        if self.watches.size() < self.store.truth.size():
            self.watches.resize(self.store.truth.size())
        if literals.size() == 2:
            first, second = literals[0][0], literals[0][1]
            self.wait_for(first ^ 1, second, BINARY)
            self.wait_for(second ^ 1, first, BINARY)
            return BINARY
        if self.arena.size() + literals.size() + HEADER_WORDS > ARENA_LIMIT:
            raise MemoryError
        reference: cython.int = self.arena.size()
        self.arena.resize(reference + HEADER_WORDS)
        self.arena.insert(self.arena.end(), literals.begin(), literals.end())
        clause = clause_at(self, reference)
        clause.size, clause.glue, clause.activity, clause.resume = literals.size(), glue, 0, 2
        if glue != PERMANENT:
            self.learnt.push_back(reference)
            self.learnt_literals += clause.size
        self.watch(reference)
        return reference

    def watch(self, reference: cython.int) -> cython.bint:
        literals = literals_of(clause_at(self, reference))
        return self.wait_for(literals[0] ^ 1, literals[1], reference) and self.wait_for(
            literals[1] ^ 1, literals[0], reference
        )

    def wait_for(self, literal: Lit, blocker: Lit, clause: cython.int) -> cython.bint:
        append(self.watches[literal])[0] = Watch(blocker, clause)
        self.store.waiting[literal] |= CLAUSES_WAIT
        return True

    def propagate(self, literal: Lit) -> cython.bint:
        """Visits the clauses that watch the negation of a literal that has turned true."""
        truth = self.store.truth.data()
        watches = self.watches[literal].data()
        count: cython.int = self.watches[literal].size()
        falsified: Lit = literal ^ 1
        kept: cython.int = 0
        at: cython.int = 0
        consistent: cython.bint = True
        self.store.work += 1 + (count >> 2)
        while at < count and consistent:
            watch = watches[at]
            at += 1
            watches[kept] = watch
            kept += 1
            if truth[watch.blocker] > 0:
                continue
            if watch.clause == BINARY:
                consistent = self.store.assign(watch.blocker, reason_of(BY_LITERAL, literal))
                continue
            clause = clause_at(self, watch.clause)
            literals = literals_of(clause)
            first: Lit = literals[0] ^ literals[1] ^ falsified
            watches[kept - 1].blocker = first
            if truth[first] > 0:
                continue
            size = clause.size
            found = clause.resume
            while found < size and truth[literals[found]] < 0:
                found += 1
            if found == size:
                found = 2
                while found < clause.resume and truth[literals[found]] < 0:
                    found += 1
                if found == clause.resume:
                    self.store.work += 1 + (size >> 3)
                    literals[0], literals[1] = first, falsified
                    consistent = self.store.assign(first, reason_of(BY_CLAUSE, watch.clause))
                    continue
            clause.resume = found
            self.store.work += 1
            replacement = literals[found]
            if truth[replacement] > 0:
                watches[kept - 1].blocker = replacement
                continue
            literals[0], literals[1], literals[found] = first, replacement, falsified
            self.wait_for(replacement ^ 1, first, watch.clause)
            kept -= 1
        if kept < at:
            while at < count:
                watches[kept] = watches[at]
                kept += 1
                at += 1
            self.watches[literal].resize(kept)
        if kept == 0:
            self.store.waiting[literal] &= ~CLAUSES_WAIT
        return consistent
