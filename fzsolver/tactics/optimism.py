"""Searches from the objective's bound: a refutation moves that bound, and a solution is a long step."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Generator
from fzsolver.search.tree import PAUSED, REFUTED
from fzsolver.tactics.tactic import Arena, Tactic

SHARE = 0.15


class OptimismTactic(Tactic):
    name = "optimism"
    reward = 5.0

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.is_possible = not arena.has_floats and not self.tree.exact.is_wide(self.tree.optimize.view)
        self.due = self.tree.store.work + thresholds.OPTIMISM_AFTER_WORK
        # How far from the bound it aims, as a share of the gap
        self.reach = 0.1

    def share(self) -> float:
        return SHARE * (self.is_possible and self.tree.store.work > self.due)

    def take_turn(self) -> Generator[int, None, int]:
        tree, view = self.tree, self.tree.optimize.view
        if not tree.settle():
            return PAUSED
        bound = tree.root_upper(view)
        tree.assume_first(view, bound - int(self.reach * (bound - tree.exact.lower(view))))
        tree.brancher = self.brancher
        outcome = yield from self.search(2 * next(self.limits))
        self.reach = min(0.5, 2 * self.reach) if outcome == REFUTED else max(0.001, 0.8 * self.reach)
        return outcome
