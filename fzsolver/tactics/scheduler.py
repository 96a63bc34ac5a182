"""Free search: several tactics take turns on one tree, sharing its clauses and its best solution.

The tactic that has had the least work for its share goes next, and a tactic's share grows with its recent success.
"""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Callable, Iterator
from fzsolver.intervals.infinity import is_finite
from fzsolver.posting.builder import Inconsistent
from fzsolver.search.tree import PAUSED, SOLUTION
from fzsolver.search.workspace import Workspace
from fzsolver.tactics.tactic import Arena, Tactic

# What a tactic may need: leave to depart from the model's search, an objective, unbounded variables, leave to
# presolve, and a model that has not been solved at once
FREEDOM, OBJECTIVE, WINDOWS, PRESOLVE, LATE = 1, 2, 4, 8, 16
# Each is imported only when its needs are met.
TACTICS = {
    "plan.PlanTactic": 0,
    "activity.ActivityTactic": FREEDOM,
    "neighbourhoods.search.NeighbourhoodTactic": OBJECTIVE,
    "cores.CoreTactic": FREEDOM | OBJECTIVE,
    "relaxed.RelaxedTactic": FREEDOM,
    "wandering.WanderingTactic": FREEDOM | OBJECTIVE | LATE,
    "bounding.BoundingTactic": FREEDOM | WINDOWS,
    "recognition.RecognitionTactic": FREEDOM | PRESOLVE | LATE,
    "symmetry.SymmetryTactic": FREEDOM | PRESOLVE | LATE,
    "local_search.LocalSearchTactic": FREEDOM | LATE,
    "inprocessing.InprocessingTactic": FREEDOM | LATE,
    "optimism.OptimismTactic": FREEDOM | OBJECTIVE | LATE,
}
LONGEST_TURN_SHARE = 0.1
SUCCESS_BONUS = 4.0
MOST_SUCCESS = 3.0
# Success fades by half as a tactic does this share of the work so far.
SUCCESS_HALF_LIFE = 0.08


class FreeSearch:
    """With `follows_plan`, only the model's own search and its `relax_and_reconstruct` take part."""

    def __init__(
        self, space: Workspace, follows_plan: bool, emphasis: dict[str, float], at_root: Callable[[], None]
    ) -> None:
        self.space, self.tree, self.at_root = space, space.tree, at_root
        self.origin = space.tree.store.work
        self.arena = Arena(space, emphasis)
        met = FREEDOM * (not follows_plan) | OBJECTIVE * bool(space.sign) | WINDOWS * bool(space.windows)
        met |= PRESOLVE * (space.options.presolve != "off")
        self.tactics = [self.make(path) for path, needs in TACTICS.items() if needs & met == needs]
        self.late = [path for path, needs in TACTICS.items() if needs & ~met == LATE]

    def make(self, path: str) -> Tactic:
        module, name = path.rsplit(".", 1)
        tactic: Tactic = getattr(__import__(f"fzsolver.tactics.{module}", fromlist=[name]), name)(self.arena)
        return tactic

    def share(self, tactic: Tactic) -> float:
        return tactic.share() * self.arena.emphasis.get(tactic.name, 1)

    def bound(self) -> int | None:
        """On the view that is maximised, once there is a gap of whole numbers."""
        optimize = self.tree.optimize
        if optimize is None or self.arena.has_floats or not is_finite(optimize.demanded):
            return None
        bound = self.tree.root_upper(optimize.view)
        return int(bound) if is_finite(bound) else None

    def gap_closed_since(self, before: int) -> float:
        demanded = int(self.tree.optimize.demanded)
        return (before - max(self.bound() or 0, demanded - 1)) / (before - demanded + 1) if before >= demanded else 0

    def run(self) -> Iterator[int]:
        tree, store = self.tree, self.tree.store
        while not tree.exhausted:
            if self.late and store.work - self.origin > thresholds.LATE_AFTER_WORK:
                tree.assume([])
                self.tactics, self.late = self.tactics + list(map(self.make, self.late)), []
            tactic = min([each for each in self.tactics if self.share(each) > 0], key=lambda each: each.spent)
            start, failures, bound = store.work, tree.failures, self.bound() if tactic.reward else None
            # On a large model, or with an LP at the leaves, a few failures can take very long. A first dive must go on.
            if self.space.relaxed is not None or tactic.has_solution():
                self.arena.turn_end = start + thresholds.RELAXED_TURN_WORK + LONGEST_TURN_SHARE * start
            if store.witness is not None:
                store.witness.actor = type(tactic).__name__
            try:
                tree.assume([])
                self.at_root()
                if tree.exhausted:
                    return
                outcome = yield from tactic.take_turn()
            except Inconsistent:
                return
            work = store.work - start + 1000
            tactic.success *= 0.5 ** (work / (SUCCESS_HALF_LIFE * (store.work - self.origin + 1000)))
            tactic.own_work += work
            tactic.own_failures += tree.failures - failures
            if bound is not None:
                tactic.success = min(MOST_SUCCESS, tactic.success + tactic.reward * self.gap_closed_since(bound))
            level = tactic.spent
            tactic.spent += work / (self.share(tactic) * (1 + SUCCESS_BONUS * tactic.success) or 1)
            for idle in self.tactics:
                idle.spent = max(idle.spent, level)
            if outcome == SOLUTION:
                tactic.success = max(tactic.success, 1.0)
                self.arena.activity.remember_solution()
            yield SOLUTION if outcome == SOLUTION else PAUSED
