"""The model's own search, or the default one."""

from __future__ import annotations

from fzsolver.common.type_names import Generator
from fzsolver.tactics.tactic import Arena, Tactic

FIRST_SHARE, SHARE = 0.6, 0.15


class PlanTactic(Tactic):
    name = "plan"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.limits = arena.plan.restart_limits or self.limits

    def share(self) -> float:
        base = SHARE if self.has_solution() else FIRST_SHARE
        return base * (1 if self.arena.plan.branchers else 0.2)

    def take_turn(self) -> Generator[int, None, int]:
        return (yield from self.explore(next(self.limits)))
