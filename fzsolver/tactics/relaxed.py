"""Branch and cut on the linear relaxation. Its share of the work follows how much of the gap the LP has closed."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import TYPE_CHECKING, Generator
from fzsolver.search.tree import PAUSED
from fzsolver.tactics.tactic import Arena, Tactic

if TYPE_CHECKING:
    from fzsolver.tactics.branch_and_cut import BranchAndCut

# `(the least share of the gap that is closed, the share of the work, that for a promising model)`
SHARES = (0.9, 4.0, 40.0), (0.75, 1.2, 12.0), (0.5, 0.5, 2.0), (0.2, 0.25, 0.4), (0.0, 0.1, 0.1)
SHARE_ON_TRIAL, SHARE_OF_SLOW_TRIAL = 200.0, 10.0
# The share halves where a solve or a failure takes this much work.
SLOW_STEP, FREE_STEPS = 1_000_000, 20


class RelaxedTactic(Tactic):
    name = "relaxation"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.is_possible = arena.builder.options.relaxation != "off"
        self.work: BranchAndCut | None = None
        # It goes first, since a linear model may be solved outright.
        self.spent = -1.0

    def share(self) -> float:
        if self.work is None:
            return SHARES[1][1] if self.is_possible and self.arena.is_time_to_relax() else 0
        is_judged = self.own_work > thresholds.LONGEST_SOLVE_WORK and not self.arena.has_floats
        if self.work.is_on_trial() and not is_judged:
            return SHARE_ON_TRIAL
        is_promising = self.arena.is_promising()
        closed = self.work.root.gap_closed(self.tree.optimize.demanded, is_promising) if self.arena.sign else 0.5
        is_trusted = is_promising or self.arena.has_floats
        share = next(shares[is_trusted] for least, *shares in SHARES if closed >= least)
        if self.work.is_on_trial():
            share = SHARE_OF_SLOW_TRIAL
        steps = FREE_STEPS + self.own_failures + self.work.root.relaxation.program.solves
        return share / (1 + is_judged * self.own_work / steps / SLOW_STEP)

    def take_turn(self) -> Generator[int, None, int]:
        if not self.tree.settle():
            return PAUSED
        if self.work is None:
            from fzsolver.tactics.branch_and_cut import BranchAndCut

            if (root := self.arena.relax()) is None:
                self.is_possible = False
                return PAUSED
            self.work = BranchAndCut(self, root)
        return (yield from self.work.take_turn())
