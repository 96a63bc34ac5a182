"""Looks for bounds on the unbounded variables: assumes that one lies outside the window, and has the LP refute that."""

from __future__ import annotations

from fzsolver.branching.brancher import Brancher
from fzsolver.common import thresholds
from fzsolver.common.type_names import Generator
from fzsolver.intervals.infinity import INFINITY
from fzsolver.search.tree import PAUSED, REFUTED
from fzsolver.tactics.tactic import Arena, Tactic

SHARE = 2.0
# Further out, doubles no longer tell whole numbers apart.
BITS_FOR_LP = 40


class BoundingTactic(Tactic):
    name = "bounding"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        [self.windows] = arena.windows
        self.windows.waits_at = BITS_FOR_LP
        self.misses = 0
        self.pruned: Brancher | None = None

    def share(self) -> float:
        """Nothing until a window has been refuted."""
        is_due = self.windows.bits > thresholds.FIRST_WINDOW_BITS and bool(self.windows.open_sides())
        return is_due * SHARE / (1 + self.misses)

    def take_turn(self) -> Generator[int, None, int]:
        if not self.tree.settle():
            return PAUSED
        if self.pruned is None:
            self.pruned = self.brancher
            if self.arena.builder.options.relaxation != "off" and (root := self.arena.relax()) is not None:
                from fzsolver.relaxation.pruning import Pruner

                self.pruned = self.arena.in_order(Pruner(root.relaxation), self.arena.activity)
        self.tree.brancher = self.pruned
        while self.tree.settle() and (sides := self.windows.open_sides()):
            bits = self.windows.bits if self.misses % 2 else min(self.windows.bits, BITS_FOR_LP)
            self.tree.assume([(~(self.windows.limit(sides[self.misses % len(sides)], bits) ^ 1), 0)])
            outcome = yield from self.search(thresholds.STRIDE_FAILURES + self.misses)
            if outcome != REFUTED:
                self.misses += 1
                self.windows.waits_at = INFINITY
                # A solution out there is a poor first answer.
                return outcome if self.has_solution() else PAUSED
        return PAUSED
