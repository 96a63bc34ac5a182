"""Leaves a local optimum by way of solutions that are no better, which the main tree has ruled out for good.

In a twin of the model the objective is only an assumption. Neighbourhood search descends there, and when it is stuck, a
kick forces one variable to change, at a price in the objective that adapts to how often that can be done.
"""

from __future__ import annotations

from math import log

from fzsolver.common import thresholds
from fzsolver.common.type_names import Generator
from fzsolver.search.tree import PAUSED, SOLUTION
from fzsolver.search.workspace import Workspace
from fzsolver.tactics.neighbourhoods.choice import PLAIN_KINDS
from fzsolver.tactics.neighbourhoods.search import NeighbourhoodTactic
from fzsolver.tactics.tactic import Arena
from fzsolver.tactics.twin import TwinTactic

SHARE = 0.5
MOST_POSTING_WORK = 100_000_000
PATIENCE = 2
KICK_FAILURES = 40
WARMING, COOLING = 1.01, 0.7
DESCENT_FAILURES = 50


class Descent(NeighbourhoodTactic):
    """On the twin, for a solution whose objective reaches `target`."""

    target = 0

    def explore(self, failures: int) -> Generator[int, None, int]:
        self.tree.assume_first(self.tree.optimize.view, self.target)
        return (yield from super().explore(DESCENT_FAILURES))


class WanderingTactic(TwinTactic):
    name = "wandering"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.activity = arena.activity
        self.posting_work = self.improved_at = self.tree.store.work
        self.is_possible &= self.posting_work < MOST_POSTING_WORK
        self.twin: Workspace | None = None
        self.descent: Descent | None = None
        # Values of the view that is maximised
        self.record: int | None = None
        self.current = 0
        self.price = 0.3
        self.fruitless = 0

    def share(self) -> float:
        if not self.is_possible or not self.activity.has_best():
            return 0
        work, best = self.tree.store.work, self.activity.best_bound(self.tree.optimize.view)
        if self.twin is None and best != self.record:
            self.record, self.improved_at = best, work
        is_stuck = work - self.improved_at > max(
            thresholds.STUCK_WORK, thresholds.STUCK_PER_POSTING * self.posting_work
        )
        return SHARE * (is_stuck or self.twin is not None)

    def take_turn(self) -> Generator[int, None, int]:
        twin, descent = self.twin, self.descent
        if twin is None or descent is None:
            self.is_possible = self.make_twin()
            return PAUSED
        activity, view = descent.arena.activity, self.tree.optimize.view
        if self.record is None or self.activity.best_bound(view) > self.record:
            self.record = self.current = self.activity.best_bound(view)
            self.fruitless = 0
            activity.adopt_from(self.activity, *self.arena.posted_sizes)
        outcome = yield from (self.kick(descent, self.record) if self.fruitless >= PATIENCE else self.descend(descent))
        self.charge(twin)
        self.is_possible = not twin.tree.exhausted
        if outcome != SOLUTION:
            return PAUSED
        activity.remember_solution()
        self.current = activity.best_bound(view)
        if self.current < self.tree.optimize.demanded:
            return PAUSED
        self.record = self.current
        return (yield from self.adopt(twin))

    def make_twin(self) -> bool:
        self.twin = twin = self.post_twin()
        if twin is None or twin.posted_sizes != self.arena.posted_sizes:
            return False
        arena = Arena(twin, {})
        arena.brancher = arena.in_order(arena.activity, *arena.plan.branchers)
        self.descent = Descent(arena)
        self.record = None
        return bool(self.descent.neighbourhoods.has_choice())

    def descend(self, descent: Descent) -> Generator[int, None, int]:
        descent.target = self.current + 1
        outcome: int = yield from descent.take_turn()
        self.fruitless = 0 if outcome == SOLUTION else self.fruitless + 1
        return outcome

    def kick(self, descent: Descent, record: int) -> Generator[int, None, int]:
        tree, random = descent.tree, descent.arena.random
        way = descent.ways[random.below(len(PLAIN_KINDS))]
        way.enter(tree)
        way.neighbourhoods.force_change(tree)
        tree.assume_first(tree.optimize.view, min(self.current, record + int(self.price * log(1 - random.fraction()))))
        tree.brancher = descent.brancher
        outcome = yield from descent.search(KICK_FAILURES)
        self.price = min(max(self.price * (COOLING if outcome == SOLUTION else WARMING), 0.1), abs(record) + 1)
        if outcome == SOLUTION:
            self.fruitless = 0
        return outcome
