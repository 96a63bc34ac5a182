"""Local search on violations. The tree is steered to each solution that it finds, and so checks it."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import TYPE_CHECKING, Generator
from fzsolver.search.tree import PAUSED, SOLUTION
from fzsolver.tactics.tactic import Arena, Tactic

if TYPE_CHECKING:
    from fzsolver.local.walker import Walker

SHARE, LEAST_SHARE = 0.5, 0.05
# Its share halves once its work without success is a first allowance and this share of all the work.
FIRST_ALLOWANCE, PATIENCE = 10_000_000, 0.03
PAUSES_PER_TURN = 3
ADOPTION_FAILURES = 10


class LocalSearchTactic(Tactic):
    name = "local search"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.is_possible = not arena.has_floats
        self.due = thresholds.LOCAL_AFTER_WORK + thresholds.LOCAL_PER_POSTING * self.tree.store.work
        self.walker: Walker | None = None
        self.fruitless_work = self.successes = 0

    def share(self) -> float:
        work = self.tree.store.work
        if not self.is_possible or work < self.due:
            return 0
        allowance = (FIRST_ALLOWANCE + PATIENCE * work) * (1 + self.successes)
        return LEAST_SHARE + SHARE / (1 + (self.fruitless_work / allowance) ** 2)

    def take_turn(self) -> Generator[int, None, int]:
        if not self.tree.settle():
            return PAUSED
        start = self.tree.store.work
        if self.walker is None:
            from fzsolver.local.walker import walker_for

            self.walker = walker_for(self.arena.builder, set(self.arena.plan.variables), self.arena.random)
            if self.walker is None:
                self.is_possible = False
                return PAUSED
        self.walker.prepare(self.arena.activity)
        has_improved, outcome = False, PAUSED
        for _ in range(PAUSES_PER_TURN):
            has_improved |= self.walker.annealing.run(thresholds.WORK_BETWEEN_PAUSES)
            yield PAUSED
        if has_improved and self.tree.settle():
            self.tree.brancher = self.arena.in_order(self.walker.hints(), self.arena.activity)
            outcome = yield from self.search(ADOPTION_FAILURES)
        self.fruitless_work = 0 if outcome == SOLUTION else self.fruitless_work + self.tree.store.work - start
        self.successes = min(self.successes + (outcome == SOLUTION), 3)
        return outcome
