"""Branching on what recent conflicts have involved, with restarts."""

from __future__ import annotations

from fzsolver.common.type_names import Generator
from fzsolver.tactics.tactic import Arena, Tactic

# How often it tries the best solution's values, and not the latest ones
FOLLOWS_BEST = 0.8
FAR, NEAR = 0.45, 0.8
# What is added when a proof is near: to the share, and to the factor on the time between restarts
PROOF_SHARE, PROOF_PATIENCE = 8, 3


class ActivityTactic(Tactic):
    name = "activity"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.brancher = arena.brancher = arena.in_order(arena.activity, *arena.plan.branchers)
        self.spent = 1.0

    def share(self) -> float:
        return 1 + PROOF_SHARE * self.nearness()

    def nearness(self) -> float:
        """Where large neighbourhoods are soon refuted, so may the whole problem be."""
        return min(1, max(0, (self.arena.refutable_share - FAR) / (NEAR - FAR)))

    def take_turn(self) -> Generator[int, None, int]:
        self.arena.activity.follows_best = self.arena.random.fraction() < FOLLOWS_BEST
        outcome = yield from self.explore(int(next(self.limits) * (1 + PROOF_PATIENCE * self.nearness())))
        self.arena.activity.follows_best = True
        return outcome
