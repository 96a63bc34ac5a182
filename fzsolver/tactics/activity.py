"""Branching on what recent conflicts have involved, with restarts."""

from __future__ import annotations

from fzsolver.common.type_names import Generator
from fzsolver.tactics.tactic import Arena, Tactic

# How often it tries the best solution's values, and not the latest ones
FOLLOWS_BEST = 0.8


class ActivityTactic(Tactic):
    name = "activity"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.brancher = arena.brancher = arena.in_order(arena.activity, *arena.plan.branchers)
        self.spent = 1.0

    def share(self) -> float:
        return 1

    def take_turn(self) -> Generator[int, None, int]:
        self.arena.activity.follows_best = self.arena.random.fraction() < FOLLOWS_BEST
        outcome = yield from self.explore(next(self.limits))
        self.arena.activity.follows_best = True
        return outcome
