"""Gives a long run's learnt clauses their turn at being shortened."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import TYPE_CHECKING, Generator
from fzsolver.search.tree import PAUSED
from fzsolver.tactics.tactic import Arena, Tactic

if TYPE_CHECKING:
    from fzsolver.tactics.vivification import Vivifier

SHARE = 0.2


class InprocessingTactic(Tactic):
    name = "inprocessing"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.due = thresholds.FAILURES_BETWEEN_VIVIFYING
        self.vivifier: Vivifier | None = None

    def share(self) -> float:
        return SHARE * (self.tree.failures > self.due and not self.arena.has_floats and not self.tree.exact.wide_views)

    def take_turn(self) -> Generator[int, None, int]:
        from fzsolver.tactics.vivification import Vivifier

        yield PAUSED
        self.vivifier = self.vivifier or Vivifier(self.tree)
        self.due = self.tree.failures + thresholds.FAILURES_BETWEEN_VIVIFYING
        if self.tree.settle():
            self.vivifier.run(3 * thresholds.WORK_BETWEEN_PAUSES)
        return PAUSED
