"""Depth-first search, with or without learning.

A refuted decision is either learnt from, or flipped: its negation is asserted one level up, with no clause. Flips
record which subtrees are done, so no backjump may undo one. That lets enumeration learn without keeping a clause for
each solution, and lets learning stop at any moment.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.activity import Activity
from cython.cimports.fzsolver.branching.brancher import Brancher
from cython.cimports.fzsolver.engine.analysis import Analysis
from cython.cimports.fzsolver.engine.clauses import BINARY, PERMANENT, clause_at
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.forgetting import forget_clauses, forget_literals
from cython.cimports.fzsolver.engine.store import cell, holds, lower_at, set_cell
from cython.cimports.fzsolver.engine.types import (
    AT_LEAST,
    BY_CLAUSE,
    BY_FACT,
    BY_LITERAL,
    BY_PATH,
    TRUE,
    Atom,
    Lit,
    Reason,
    bound_atom,
    data_of,
    kind_of,
    literal_atom,
    negated,
    reason_of,
)
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, i64
from cython.cimports.fzsolver.search.optimize import Optimize
from cython.cimports.fzsolver.search.tree import Flip
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import MINUS_INFINITY, Bound

# How `explore` ends. REFUTED means that the assumptions cannot all hold; SUBTREE, that one waits for `replay`.
PAUSED, SOLUTION, EXHAUSTED, REFUTED, SUBTREE = range(5)

LONGEST_EXPORT = cython.declare(cython.size_t, 40)


class Tree:
    flips: vector[Flip]
    assumptions: vector[Atom]
    work_at_level: vector[i64]
    exports: vector[Atom]

    def __init__(self, engine: Engine, exact: Exact) -> None:
        self.engine = engine
        self.store = engine.store
        self.exact = exact
        self.analysis = Analysis(engine)
        self.brancher = Brancher(exact)
        self.activity: Activity | None = None
        self.optimize: Optimize | Any = None  # None when there is no objective
        self.next_assumption = self.store.new_cell(0)
        self.in_conflict = self.holds_solution = False
        self.clause_limit, self.last_clause_limit = thresholds.FIRST_CLAUSE_LIMIT, thresholds.LAST_CLAUSE_LIMIT
        self.literals_at_last_sweep = self.store.positions.size()
        self.most_learnt_literals = thresholds.MOST_LEARNT_LITERALS
        self.export_glue = -1
        self.nodes = 1
        self.failures = self.restarts = self.learnt = self.peak_depth = 0
        self.wanted_subtree = self.counts_from = self.replay_level = 0
        self.lenient_until = self.guard = -1

    @property
    def exhausted(self) -> bool:
        return self.store.closed

    def track_activity(self) -> Activity:
        self.analysis.reports_involved = True
        self.activity = Activity(self.exact)
        return self.activity

    def explore(self, failures: i64 = LARGEST_I64 // 2, work: i64 = LARGEST_I64 // 2) -> int:
        """Searches on from where it stands, and pauses after that many failures or that much work."""
        failures += self.failures
        work += self.store.work
        # Stalled propagation may use up all the work each time, and search must still get on.
        may_pause: cython.bint = not self.engine.stalled
        self.holds_solution = False
        while self.in_conflict or not self.store.closed:
            if self.in_conflict or not ((self.optimize is None or self.optimize.apply()) and self.engine.propagate()):
                if self.is_wanted_subtree():
                    self.in_conflict = True
                    return SUBTREE
                self.failures += 1
                self.recover()
                if self.store.level < self.replay_level:
                    return REFUTED
            elif may_pause and (self.failures >= failures or self.store.work >= work):
                return PAUSED
            elif (outcome := self.step()) != 0:
                return outcome
            else:
                may_pause = True
        return EXHAUSTED

    def step(self) -> cython.int:
        """Takes one decision and returns zero, or returns the outcome that leaves none to take."""
        store = self.store
        if store.level == 0:
            store.forget_root_events()
        if cython.cast(i64, self.engine.clauses.learnt.size()) > self.clause_limit or (
            self.engine.clauses.learnt_literals > self.most_learnt_literals
        ):
            self.tidy()
        index: cython.size_t = cell(store, self.next_assumption)
        while index < self.assumptions.size() and holds(store, self.assumptions[index]):
            index += 1
            set_cell(store, self.next_assumption, index)
        if index < self.assumptions.size():
            choice = self.assumptions[index]
            if holds(store, negated(choice)):
                return REFUTED if self.failures > self.lenient_until else self.drop_assumption(index)
        elif self.brancher.choose():
            choice = self.brancher.choice
        elif self.engine.stalled:
            return 0
        else:
            self.counts_from, self.holds_solution = store.work, True
            return SOLUTION
        if holds(store, negated(choice)):
            self.in_conflict = not store.give_up()
        elif not holds(store, choice):
            self.decide(choice)
        store.work += 5
        return 0

    def decide(self, atom: Atom) -> cython.bint:
        self.nodes += 1
        self.work_at_level.resize(self.store.level)
        self.work_at_level.push_back(self.store.work)
        self.in_conflict = not self.store.decide(atom)
        self.peak_depth = max(self.peak_depth, self.store.level)
        return True

    def drop_assumption(self, index: cython.size_t) -> cython.int:
        self.assumptions[index] = literal_atom(TRUE)
        return 0

    def is_wanted_subtree(self) -> cython.bint:
        if self.wanted_subtree == 0 or self.store.level <= (self.guard >= 0):
            return False
        start = self.work_at_level[self.store.level - 1]
        if start <= self.counts_from or self.store.work - start < self.wanted_subtree:
            return False
        # A wide decision taken without learning has no literal, so no clause could name it.
        for level in range(self.store.level):
            subject = self.store.levels[level].decision.subject
            if subject >= 0 and self.store.sides[subject].opaque:
                return False
        return True

    def replay(self, allowance: cython.double) -> tuple[int, int]:
        """After SUBTREE: searches it again with learning, for at most a multiple of its work. Returns both works."""
        store, level = self.store, self.store.level
        decision = store.levels[level - 1].decision
        start = store.work
        plain = start - self.work_at_level[level - 1]
        self.engine.backtrack(level - 1)
        while not self.flips.empty() and self.flips.back().level >= level:
            self.flips.pop_back()
        store.explaining, self.wanted_subtree, self.replay_level = True, 0, level
        self.in_conflict = not store.decide(decision)
        if self.explore(work=cython.cast(i64, allowance * plain)) in (PAUSED, SOLUTION):
            self.refute(level)
        self.replay_level = 0
        return plain, store.work - start

    def protect_reasons(self) -> None:
        """The learnt clauses behind the trail record which subtrees are done, so they should outlast a restart."""
        for position in range(self.store.trail.size()):
            event = self.store.trail[position]
            if event.level > 0 and kind_of(event.reason) == BY_CLAUSE:
                clause = clause_at(self.engine.clauses, data_of(event.reason))
                clause.glue, clause.activity = min(clause.glue, 1), self.analysis.clause_increment

    def drop_clauses(self) -> None:
        forget_clauses(self.engine.clauses, 1)

    def recover(self) -> cython.bint:
        self.engine.spend(10)
        if self.store.level == 0 or not self.store.explaining:
            return self.refute(self.store.level)
        if not self.analysis.analyse():
            return self.refute(0)
        if self.activity is not None:
            self.activity.bump(cython.address(self.analysis.involved))
        if self.analysis.conflict_level <= self.floor():
            return self.refute(self.analysis.conflict_level)
        return self.learn()

    def floor(self) -> cython.int:
        """The level below which no backjump may go."""
        return max(self.replay_level, 0 if self.flips.empty() else self.flips.back().level)

    def learn(self) -> cython.bint:
        analysis = self.analysis
        level = max(analysis.jump_level, self.floor())
        self.learnt += 1
        if self.store.witness is not None:
            self.store.witness.check_clause(analysis.clause, "a learnt clause")
        if analysis.glue <= self.export_glue and analysis.clause.size() <= LONGEST_EXPORT:
            self.export()
        self.engine.backtrack(level)
        reason: Reason = reason_of(BY_FACT, 0)
        if analysis.clause.size() > 1:
            reference = self.engine.clauses.attach(cython.address(analysis.clause), analysis.glue)
            if reference == BINARY:
                reason = reason_of(BY_LITERAL, analysis.clause[1] ^ 1)
            else:
                reason = reason_of(BY_CLAUSE, reference)
                clause_at(self.engine.clauses, reference).activity = analysis.clause_increment
        self.nodes += 1
        self.in_conflict = not self.store.assign(analysis.clause[0], reason)
        return True

    def leave_solution(self, level: cython.int) -> None:
        """Passes over every solution that shares the first so many decisions with the one that the store holds."""
        if not self.holds_solution:
            raise RuntimeError("only a solution can be passed over")
        self.holds_solution = False
        if self.store.witness is not None:
            self.store.witness.pass_over(level)
        self.refute(level)

    def settle(self) -> bool:
        """Drops the assumptions and propagates at the root, with no decision. Returns whether anything is left."""
        self.assume([])
        return not self.store.closed and (self.optimize is None or self.optimize.apply()) and self.engine.propagate()

    def refute(self, level: cython.int) -> cython.bint:
        """Nothing more is wanted below the decision of this level, so takes its other branch."""
        if level == 0:
            self.engine.backtrack(0)
            self.flips.clear()
            self.in_conflict = False
            return not self.store.fail(reason_of(BY_PATH, 0))
        atom = negated(self.store.levels[level - 1].decision)
        self.engine.backtrack(level - 1)
        while not self.flips.empty() and self.flips.back().level >= level:
            self.flips.pop_back()
        self.nodes += 1
        if level > 1:
            self.flips.push_back(Flip(atom, level - 1))
        if atom.subject >= 0 and self.store.sides[atom.subject].opaque:
            self.in_conflict = not self.exact.refute_decision(reason_of(BY_PATH, 0))
        else:
            self.in_conflict = not self.store.enforce(atom, reason_of(BY_PATH, 0))
        return True

    def tidy(self) -> cython.bint:
        forget_clauses(self.engine.clauses, 0.5)
        self.clause_limit = min(self.clause_limit + thresholds.CLAUSE_LIMIT_STEP, self.last_clause_limit)
        in_use: i64 = self.store.positions.size() - self.store.spare_literals.size()
        if in_use > self.literals_at_last_sweep + thresholds.LITERALS_BETWEEN_SWEEPS:
            forget_literals(self.engine.clauses)
            self.literals_at_last_sweep = self.store.positions.size() - self.store.spare_literals.size()
        return True

    def restart(self) -> None:
        """Returns to the root. Each flip becomes a clause, so that no finished subtree is searched again."""
        self.restarts += self.store.level > 0
        self.holds_solution = False
        escapes = []
        for level in range(0 if self.flips.empty() else self.flips.back().level):
            escape = negated(self.store.levels[level].decision)
            escapes.append((escape.subject, escape.bound))
        nogoods = [[*escapes[: flip.level], (flip.atom.subject, flip.atom.bound)] for flip in self.flips]
        self.flips.clear()
        self.in_conflict = self.in_conflict and self.store.level == 0
        self.engine.backtrack(0)
        for nogood in nogoods:
            if not any([subject >= 0 and self.exact.is_wide(subject) for subject, _ in nogood]):
                self.add_clause(nogood)

    def add_clause(self, atoms: list[tuple[int, int]]) -> None:
        """At the root, adds a lasting clause of `(subject, bound)` atoms."""
        literals: vector[Lit] = vector[Lit]()
        for subject, bound in atoms:
            literals.push_back(self.lasting_literal(Atom(bound, subject)))
        self.engine.clauses.add(cython.address(literals), PERMANENT)

    def lasting_literal(self, atom: Atom) -> Lit:
        if atom.subject >= 0:
            return self.exact.literal(atom.subject, atom.bound)
        self.store.meanings[~atom.subject].pinned = self.store.meanings[~atom.subject ^ 1].pinned = True
        return ~atom.subject

    def export(self) -> cython.bint:
        self.exports.push_back(Atom(self.analysis.clause.size(), max(self.analysis.glue, 1)))
        for literal in self.analysis.clause:
            meaning = self.store.meanings[literal]
            is_bound: cython.bint = meaning.kind == AT_LEAST
            self.exports.push_back(bound_atom(meaning.view, meaning.value) if is_bound else literal_atom(literal))
        return True

    def aim(self, stride: Bound) -> bool:
        """Puts first among the assumptions that the objective improves by a stride, if there is room for that."""
        if self.optimize is None or self.optimize.demanded is MINUS_INFINITY:
            return False
        view, target = self.optimize.view, self.optimize.demanded + stride - 1
        if not self.exact.lower(view) < target <= self.exact.upper(view):
            return False
        self.assume_first(view, target)
        return True

    def assume_first(self, view: cython.int, bound: Bound) -> None:
        self.assumptions.insert(self.assumptions.begin(), self.exact.decision(view, bound))

    def sizes(self) -> tuple[int, int]:
        """How many views and literals there are."""
        return self.store.bounds.size(), self.store.truth.size()

    def assume(self, atoms: list[tuple[int, int]], lenient: bool = False) -> None:
        """Restarts, with these `(subject, bound)` atoms as the first decisions.

        If lenient, an assumption that turns out false before the first failure is dropped.
        """
        self.restart()
        self.lenient_until = self.failures if lenient else -1
        self.assumptions.clear()
        set_cell(self.store, self.next_assumption, 0)
        for subject, bound in atoms:
            self.assumptions.push_back(Atom(bound, subject))

    def implies_any(self, atoms: list[tuple[int, int]], literals: list[int]) -> bool:
        """At the root: whether one of the literals turns true as these atoms are decided, before any conflict."""
        is_implied: cython.bint = any([self.store.truth[literal] > 0 for literal in literals])
        for subject, bound in atoms if literals else ():
            atom = Atom(bound, subject)
            if is_implied or holds(self.store, negated(atom)):
                break
            is_consistent = holds(self.store, atom) or (self.store.decide(atom) and self.engine.propagate())
            is_implied = is_consistent and any([self.store.truth[literal] > 0 for literal in literals])
            if not is_consistent:
                break
        self.engine.backtrack(0)
        return is_implied

    def core(self) -> list[tuple[int, int]]:
        """After REFUTED: assumptions that cannot all hold."""
        failed = self.assumptions[cell(self.store, self.next_assumption)]
        self.analysis.find_decisions(negated(failed))
        found = [(failed.subject, failed.bound)]
        for level in self.analysis.kept:
            decision = self.store.levels[level - 1].decision
            found.append((decision.subject, decision.bound))
        return found

    def root_upper(self, view: cython.int) -> Bound:
        first: cython.int = self.store.levels[0].events if self.store.level > 0 else self.store.trail.size()
        return -self.exact.value_of(view ^ 1, lower_at(self.store, view ^ 1, first))
