"""Large neighbourhood search. Each kind grows when it is refuted, and shrinks when it is not finished."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Generator
from fzsolver.search.completion import discrete_variables
from fzsolver.search.tree import PAUSED, REFUTED, SOLUTION
from fzsolver.tactics.neighbourhood_choice import KINDS, Neighbourhoods
from fzsolver.tactics.tactic import Arena, Tactic

SHARE, ANNOTATED_SHARE = 0.7, 3.0
STEP = 1.12


class NeighbourhoodTactic(Tactic):
    name = "neighbourhoods"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        plan = arena.plan
        decisions = plan.variables or [
            each for each in discrete_variables(arena.builder) if not (each.introduced or each.defined)
        ]
        variables, kept = plan.neighbourhood or (decisions, None)
        self.kept: float | None = kept
        variables = [each for each in variables if each is not arena.builder.model.objective]
        self.neighbourhoods = Neighbourhoods(arena.builder, variables, arena.activity, arena.random)
        self.free_shares = [0.15 for _ in KINDS]
        self.scores = [1.0 for _ in KINDS]
        self.fruitless = 0

    def share(self) -> float:
        base = ANNOTATED_SHARE if self.kept is not None and not self.arena.builder.options.free_search else SHARE
        return self.neighbourhoods.is_ready() * base

    def take_turn(self) -> Generator[int, None, int]:
        random = self.arena.random
        kind = max(range(len(self.scores)), key=lambda each: (self.scores[each] + 0.05) * random.fraction() ** 2)
        if self.kept is not None and (not self.arena.builder.options.free_search or random.fraction() < 0.3):
            self.neighbourhoods.enter(self.tree, 0, 1 - self.kept)
            return (yield from self.explore(thresholds.NEIGHBOURHOOD_FAILURES))
        self.neighbourhoods.enter(self.tree, kind, self.free_shares[kind])
        is_plain = self.stride == 1
        outcome = yield from self.explore(thresholds.NEIGHBOURHOOD_FAILURES + self.fruitless // 4)
        self.fruitless = 0 if outcome == SOLUTION else self.fruitless + 1
        self.scores[kind] = 0.95 * self.scores[kind] + 0.05 * 4 * (outcome == SOLUTION)
        if is_plain and outcome in (REFUTED, PAUSED):
            step = STEP if outcome == REFUTED else 1 / STEP
            odds = step * self.free_shares[kind] / (1 - self.free_shares[kind])
            self.free_shares[kind] = min(max(odds / (1 + odds), 0.001), 0.98)
        return outcome
