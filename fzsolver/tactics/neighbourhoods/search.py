"""Large neighbourhood search. Each kind grows when it is refuted, and shrinks when it is not finished."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Generator
from fzsolver.search.completion import discrete_variables
from fzsolver.search.tree import PAUSED, REFUTED, SOLUTION, Tree
from fzsolver.tactics.neighbourhoods.choice import PLAIN_KINDS, Neighbourhoods
from fzsolver.tactics.tactic import Arena, Tactic

SHARE, ANNOTATED_SHARE = 0.7, 3.0
STEP = 1.12
FRUITLESS_TURNS = 10


class Way:
    def __init__(self, neighbourhoods: Neighbourhoods, kind: int) -> None:
        self.neighbourhoods, self.kind = neighbourhoods, kind
        self.free_share, self.score = 0.15, 1.0
        self.turns = 0

    def enter(self, tree: Tree) -> None:
        self.neighbourhoods.enter(tree, self.kind, self.free_share)

    def judge(self, outcome: int, tells_size: bool) -> None:
        """The first few turns count for more."""
        self.turns += 1
        self.score += max(0.05, 1 / (3 + self.turns)) * (0.05 + 4 * (outcome == SOLUTION) - self.score)
        if tells_size and outcome in (REFUTED, PAUSED):
            step = max(STEP, 1 + 1 / self.turns) ** (1 if outcome == REFUTED else -1)
            odds = step * self.free_share / (1 - self.free_share)
            self.free_share = min(max(odds / (1 + odds), 0.001), 0.98)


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
        self.variables = variables
        self.neighbourhoods = Neighbourhoods(arena.builder, variables, arena.activity, arena.random)
        self.ways = [Way(self.neighbourhoods, kind) for kind in PLAIN_KINDS]
        self.fruitless = self.turns = 0

    def share(self) -> float:
        base = ANNOTATED_SHARE if self.kept is not None and not self.arena.builder.options.free_search else SHARE
        return self.neighbourhoods.is_ready() * base

    def take_turn(self) -> Generator[int, None, int]:
        random, tree = self.arena.random, self.tree
        if self.kept is not None and (not self.arena.builder.options.free_search or random.fraction() < 0.3):
            self.neighbourhoods.enter(tree, 0, 1 - self.kept)
            return (yield from self.explore(thresholds.NEIGHBOURHOOD_FAILURES))
        if self.turns == thresholds.SPECIAL_NEIGHBOURHOODS_AFTER:
            from fzsolver.tactics.neighbourhoods.kinds import special_ways

            if not tree.settle():
                return PAUSED
            self.ways += [Way(*each) for each in special_ways(self.arena, self.neighbourhoods, self.variables)]
        self.turns += 1
        way = max(self.ways, key=lambda each: each.score * random.fraction() ** 2)
        way.enter(tree)
        is_plain = self.stride == 1
        outcome = yield from self.explore(thresholds.NEIGHBOURHOOD_FAILURES + self.fruitless // 4)
        self.fruitless = 0 if outcome == SOLUTION else self.fruitless + 1
        way.judge(outcome, is_plain)
        is_spent = self.fruitless > max(FRUITLESS_TURNS, self.turns // 5)
        self.arena.refutable_share = is_spent * sum([way.free_share for way in self.ways]) / len(self.ways)
        return outcome
