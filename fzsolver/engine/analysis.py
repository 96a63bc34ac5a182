"""First-UIP conflict analysis over trail events, with recursive minimisation.

Bounds take part as bounds, each weakened to what the conflict needs of it. Only those that stay in the learnt clause
get a literal.
"""

import cython
from cython.cimports.fzsolver.engine.analysis import ESSENTIAL, MARKED, REDUNDANT, UNSEEN, Mark
from cython.cimports.fzsolver.engine.clauses import PERMANENT, clause_at
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.explanation import explain_conflict, explain_event
from cython.cimports.fzsolver.engine.ladder import bound_literal, rung_index
from cython.cimports.fzsolver.engine.store import shortcut, spend
from cython.cimports.fzsolver.engine.types import (
    AT_LEAST,
    BY_CLAUSE,
    BY_DECISION,
    BY_FACT,
    BY_PATH,
    NOWHERE,
    Atom,
    Lit,
    Position,
    data_of,
    kind_of,
)
from cython.cimports.fzsolver.intervals.machine import bit, highest_bit, i64, u64
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds

MINIMISATION_DEPTH = cython.declare(cython.int, 12)
LONG_WALK = cython.declare(cython.int, 64)
CLAUSE_DECAY = cython.declare(cython.float, 0.999)


class Analysis:
    marks: vector[Mark]
    pending: vector[u64]
    touched: vector[Position]
    kept: vector[Position]
    level_stamps: vector[i64]
    view_stamps: vector[i64]
    landmarks: vector[Position]
    clause: vector[Lit]
    involved: vector[Lit]

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.store = engine.store
        self.stamp = self.pending_count = 0
        self.glue = self.conflict_level = self.jump_level = 0
        self.clause_increment, self.rescale_at = 1.0, thresholds.RESCALE_CLAUSES_AT
        self.reports_involved = False

    def analyse(self) -> cython.bint:
        """Derives `clause` from the store's conflict. Returns False if the conflict holds at the root."""
        self.begin()
        start = self.store.notes.size()
        explain_conflict(self.engine)
        self.mark_notes(start)
        position: Position = self.store.trail.size() - 1
        while self.pending_count > 0:
            position = self.take_pending(position)
            level = self.store.trail[position].level
            alone: cython.bint = self.pending_count == 0 or self.store.trail[self.last_pending(position)].level < level
            if (alone and not self.is_opaque(position)) or kind_of(self.store.trail[position].reason) == BY_DECISION:
                self.kept.push_back(position)
                break
            self.resolve(position)
        while self.pending_count > 0:
            position = self.take_pending(position)
            if self.is_opaque(position):
                self.resolve(position)
            else:
                self.kept.push_back(position)
        self.minimise()
        self.write_clause()
        self.clause_increment /= CLAUSE_DECAY
        return self.finish() and not self.clause.empty()

    def find_decisions(self, atom: Atom) -> cython.bint:
        """Leaves in `kept` the levels whose decisions imply a true atom."""
        self.begin()
        self.store.notes.push_back(atom)
        return self.trace_to_decisions(self.store.notes.size() - 1)

    def find_conflicting_decisions(self) -> cython.bint:
        self.begin()
        start = self.store.notes.size()
        return explain_conflict(self.engine) and self.trace_to_decisions(start)

    def trace_to_decisions(self, first_note: cython.size_t) -> cython.bint:
        self.mark_notes(first_note)
        position: Position = self.store.trail.size() - 1
        while self.pending_count > 0:
            position = self.take_pending(position)
            if kind_of(self.store.trail[position].reason) == BY_DECISION:
                self.kept.push_back(self.store.trail[position].level)
            else:
                self.resolve(position)
        return self.finish()

    def begin(self) -> cython.bint:
        if self.marks.size() < self.store.trail.size():
            self.marks.resize(2 * self.store.trail.size(), Mark(0, UNSEEN))
            self.pending.resize(self.marks.size() // 64 + 1, 0)
        self.level_stamps.resize(self.store.level + 1, 0)
        self.view_stamps.resize(self.store.bounds.size(), 0)
        self.landmarks.resize(self.store.bounds.size(), NOWHERE)
        self.kept.clear()
        self.involved.clear()
        return True

    def finish(self) -> cython.bint:
        for position in self.touched:
            self.marks[position].state = UNSEEN
        self.touched.clear()
        return True

    def locate(self, atom: cython.pointer[Atom]) -> Position:
        """The event behind a true atom, or NOWHERE if it always holds. Gives a bound's literal its bound."""
        if atom.subject >= 0:
            position = self.store.sides[atom.subject].latest
            if position >= 0 and self.store.trail[position].old_bound >= atom.bound:
                position = self.look_back(atom.subject, atom.bound, position)
        else:
            position = self.store.positions[~atom.subject >> 1]
            if position != NOWHERE and self.store.trail[position].subject >= 0:
                assert self.store.meanings[~atom.subject].kind == AT_LEAST
                atom.bound = self.store.meanings[~atom.subject].value
        if position == NOWHERE:
            return NOWHERE
        event = cython.address(self.store.trail[position])
        return NOWHERE if event.level == 0 or kind_of(event.reason) == BY_FACT else position

    def look_back(self, view: cython.int, bound: i64, at: Position) -> Position:
        """The first event that made `view >= bound` true. After creeping, many reasons name the same very old one."""
        trail, landmark = self.store.trail.data(), self.landmarks[view]
        if trail[shortcut(self.store, view, at)].bound >= bound:
            at = shortcut(self.store, view, at)
        if 0 <= landmark < at and trail[landmark].subject == view and trail[landmark].bound >= bound:
            at = landmark
        steps: cython.int = 0
        while at >= 0 and trail[at].old_bound >= bound:
            landmark, at = at, trail[at].previous
            steps += 1
        if steps > LONG_WALK:
            self.landmarks[view] = landmark
            self.store.work += steps
        return at

    def mark_notes(self, start: cython.size_t) -> cython.bint:
        self.store.work += self.store.notes.size() - start
        for index in range(start, self.store.notes.size()):
            atom = self.store.notes[index]
            position = self.locate(cython.address(atom))
            if position == NOWHERE:
                continue
            mark = cython.address(self.marks[position])
            if mark.state == UNSEEN:
                mark.state, mark.needed = MARKED, atom.bound
                self.touched.push_back(position)
                self.pending[position >> 6] |= bit(position)
                self.pending_count += 1
            else:
                assert self.pending[position >> 6] & bit(position), "an explanation names a later event"
                mark.needed = max(mark.needed, atom.bound)
        self.store.notes.resize(start)
        return True

    def last_pending(self, at_most: Position) -> Position:
        word = at_most >> 6
        while self.pending[word] == 0:
            word -= 1
        return word * 64 + highest_bit(self.pending[word])

    def take_pending(self, at_most: Position) -> Position:
        position = self.last_pending(at_most)
        self.pending[position >> 6] &= ~bit(position)
        self.pending_count -= 1
        return position

    def is_opaque(self, position: Position) -> cython.bint:
        subject = self.store.trail[position].subject
        return subject >= 0 and self.store.sides[subject].opaque

    def resolve(self, position: Position) -> cython.bint:
        self.marks[position].state = ESSENTIAL
        self.reward(self.store.trail[position].reason)
        if self.store.trail[position].subject >= 0:
            self.store.sides[self.store.trail[position].subject].cursor = position
        spend(self.store, 0)
        if self.reports_involved:
            self.report(position)
        start = self.store.notes.size()
        explain_event(self.engine, position, self.marks[position].needed)
        return self.mark_notes(start)

    def reward(self, reason: i64) -> cython.bint:
        if kind_of(reason) != BY_CLAUSE:
            return True
        clause = clause_at(self.engine.clauses, data_of(reason))
        if clause.glue != PERMANENT:
            clause.activity += self.clause_increment
        if self.clause_increment > self.rescale_at:
            self.clause_increment /= self.rescale_at
            for reference in self.engine.clauses.learnt:
                clause_at(self.engine.clauses, reference).activity /= self.rescale_at
        return True

    def report(self, position: Position) -> cython.bint:
        subject = self.store.trail[position].subject
        if subject < 0:
            self.involved.push_back(~subject)
            return True
        index: cython.size_t = rung_index(self.store, subject, self.marks[position].needed)
        if index < self.store.ladders[subject].size():
            if self.store.ladders[subject][index].bound <= self.store.trail[position].bound:
                self.involved.push_back(self.store.ladders[subject][index].literal)
        return True

    def minimise(self) -> cython.bint:
        self.stamp += 1
        for position in self.kept:
            self.level_stamps[self.store.trail[position].level] = self.stamp
        count: cython.size_t = min(self.kept.size(), 1)
        for index in range(count, self.kept.size()):
            position = self.kept[index]
            if not self.is_implied(position, self.marks[position].needed, 0):
                self.kept[count] = position
                count += 1
        self.kept.resize(count)
        return True

    def is_implied(self, position: Position, needed: i64, depth: cython.int) -> cython.bint:
        """Whether the marked events before this one imply it."""
        kind = kind_of(self.store.trail[position].reason)
        if kind == BY_DECISION or kind == BY_PATH or depth > MINIMISATION_DEPTH:  # noqa: SIM109
            return False
        start = self.store.notes.size()
        explain_event(self.engine, position, needed)
        end = self.store.notes.size()
        self.store.work += end - start
        implied: cython.bint = True
        for index in range(start, end):
            atom = self.store.notes[index]
            cause = self.locate(cython.address(atom))
            if cause == NOWHERE:
                continue
            state = self.marks[cause].state
            if state == UNSEEN and self.level_stamps[self.store.trail[cause].level] == self.stamp:
                state = REDUNDANT if self.is_implied(cause, atom.bound, depth + 1) else ESSENTIAL
                self.marks[cause] = Mark(atom.bound, state)
                self.touched.push_back(cause)
            if state == UNSEEN or state == ESSENTIAL or self.marks[cause].needed < atom.bound:  # noqa: SIM109
                implied = False
                break
        self.store.notes.resize(start)
        return implied

    def write_clause(self) -> cython.bint:
        self.stamp += 1
        self.clause.clear()
        self.glue = self.conflict_level = self.jump_level = 0
        for position in self.kept:
            subject, level = self.store.trail[position].subject, self.store.trail[position].level
            if subject >= 0:
                # The strongest bound of a view comes first, and implies the others.
                if self.view_stamps[subject] == self.stamp:
                    continue
                self.view_stamps[subject] = self.stamp
            literal: Lit = ~subject if subject < 0 else bound_literal(self.store, subject, self.marks[position].needed)
            if self.clause.empty():
                self.conflict_level = level
            elif self.clause.size() == 1:
                self.jump_level = level
            self.clause.push_back(literal ^ 1)
            if self.reports_involved:
                self.involved.push_back(literal)
            if self.level_stamps[level] != self.stamp:
                self.level_stamps[level] = self.stamp
                self.glue += 1
        return True
