"""Branching on what recent conflicts have involved, with restarts."""

from __future__ import annotations

from fzsolver.common.type_names import Generator
from fzsolver.tactics.tactic import Arena, Tactic

# How often it tries the best solution's values, and not the latest ones
FOLLOWS_BEST = 0.8
# Focused and stable search alternate.
TURNS_IN_A_MODE = 15


class ActivityTactic(Tactic):
    name = "activity"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.brancher = arena.brancher = arena.in_order(arena.activity, *arena.plan.branchers)
        self.spent = 1.0
        self.turns = 0

    def share(self) -> float:
        return 1

    def take_turn(self) -> Generator[int, None, int]:
        activity = self.arena.activity
        self.turns += 1
        activity.follows_best = self.arena.random.fraction() < FOLLOWS_BEST
        activity.is_stable = self.turns // TURNS_IN_A_MODE % 2 == 1
        activity.target_length *= self.turns % TURNS_IN_A_MODE != 0
        outcome = yield from self.explore(next(self.limits))
        activity.follows_best, activity.is_stable = True, False
        return outcome
