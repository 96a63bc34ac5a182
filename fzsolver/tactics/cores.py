"""Core-guided search: assumes that the terms of the objective are at their best, and learns from the refutation."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import TYPE_CHECKING, Generator
from fzsolver.flatzinc.model import FLOAT, Variable
from fzsolver.search.tree import PAUSED, REFUTED, SOLUTION
from fzsolver.tactics.tactic import Arena, Tactic

if TYPE_CHECKING:
    from fzsolver.tactics.core_sums import Cores

SHARE = 0.5


class CoreTactic(Tactic):
    name = "cores"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        objective = arena.builder.model.objective
        self.is_possible = isinstance(objective, Variable) and objective.kind is not FLOAT
        self.cores: Cores | None = None
        self.misses = 0
        self.spent = thresholds.CORES_AFTER_WORK

    def share(self) -> float:
        return self.is_possible * SHARE / (1 + self.misses / 3)

    def take_turn(self) -> Generator[int, None, int]:
        tree = self.tree
        if not tree.settle():
            return PAUSED
        if self.cores is None:
            from fzsolver.posting.late.objective import as_sum
            from fzsolver.tactics.core_sums import Cores

            terms = as_sum(self.arena.builder, self.arena.sign)
            self.is_possible = terms is not None
            if terms is None:
                return PAUSED
            self.cores = Cores(self.arena.builder, tree, self.arena.sign, *terms)
        self.cores.assume()
        tree.brancher = self.brancher
        outcome = yield from self.search(thresholds.CORE_FAILURES * (1 + self.misses // 2))
        self.misses = self.misses + 1 if outcome == PAUSED else self.misses // 2
        if outcome in (SOLUTION, PAUSED):
            self.cores.widen()
        elif outcome == REFUTED:
            outcome, core = self.shrink(tree.core())
            if outcome != SOLUTION and tree.settle():
                self.cores.reformulate([~subject for subject, _ in core])
        return outcome

    def shrink(self, core: list[tuple[int, int]]) -> tuple[int, list[tuple[int, int]]]:
        """A core comes with its last assumption first. Asking again in that order often finds a smaller one."""
        while len(core) > 2:
            self.tree.assume(core)
            outcome = self.tree.explore(thresholds.SHRINK_FAILURES)
            smaller = self.tree.core() if outcome == REFUTED else core
            if len(smaller) == len(core):
                return outcome, core
            core = smaller
        return REFUTED, core
