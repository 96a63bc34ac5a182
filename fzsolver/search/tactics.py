"""The tactics of free search. A turn starts at the root, and ends at a solution or after a few failures.

A turn is a generator, which yields at each pause and returns its outcome.
"""

from __future__ import annotations

from fzsolver import thresholds
from fzsolver.flatzinc.model import FLOAT, Variable
from fzsolver.hints import TYPE_CHECKING, Any, Generator
from fzsolver.intervals.infinity import is_finite
from fzsolver.search.activity import Activity
from fzsolver.search.brancher import Brancher
from fzsolver.search.completion import discrete_variables
from fzsolver.search.restarts import luby
from fzsolver.search.tree import PAUSED, REFUTED, SOLUTION

if TYPE_CHECKING:
    from fzsolver.search.driver import Driver

# Shares of the work, where activity branching has 1
FIRST_PLAN_SHARE, PLAN_SHARE = 0.6, 0.15
NEIGHBOURHOOD_SHARE, ANNOTATED_NEIGHBOURHOOD_SHARE = 0.7, 3.0
CORE_SHARE = 0.5
# How often activity branching tries the best solution's values, and not the latest ones
FOLLOWS_BEST = 0.8
NEIGHBOURHOOD_STEP = 1.12


class Tactic:
    def __init__(self, driver: Driver, brancher: Brancher) -> None:
        self.driver = driver
        self.tree = driver.tree
        self.brancher = brancher
        self.limits = luby(thresholds.RESTART_SCALE)
        # Work so far, divided by the share
        self.spent = 0.0
        self.success = 0.0
        self.stride = 1

    def share(self) -> float:
        raise NotImplementedError

    def take_turn(self) -> Generator[int, None, int]:
        raise NotImplementedError

    def search(self, failures: int) -> Generator[int, None, int]:
        tree, end = self.tree, self.tree.failures + failures
        while (
            outcome := tree.explore(end - tree.failures, thresholds.WORK_BETWEEN_PAUSES)
        ) == PAUSED and tree.failures < end:
            yield PAUSED
        return outcome

    def explore(self, failures: int) -> Generator[int, None, int]:
        """Searches under the current assumptions, first for a solution that is better by a stride."""
        tree = self.tree
        tree.brancher = self.brancher
        # A window must be the first decision, so no assumption may come before it.
        if self.stride > 1 and not self.driver.windows and tree.aim(self.stride):
            outcome = yield from self.search(min(failures, thresholds.STRIDE_FAILURES))
            self.stride = self.stride * 2 if outcome == SOLUTION else max(1, self.stride // 8)
            return outcome if outcome == SOLUTION else PAUSED
        before = tree.failures
        outcome = yield from self.search(failures)
        if outcome == SOLUTION and tree.failures - before < thresholds.STRIDE_FAILURES:
            self.stride = 2
        return outcome

    def has_solution(self) -> bool:
        return self.tree.optimize is not None and is_finite(self.tree.optimize.demanded)


class PlanTactic(Tactic):
    """The model's own search, or the default one."""

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver, driver.in_order(*driver.plan.branchers))
        self.limits = driver.plan.restart_limits or self.limits

    def share(self) -> float:
        base = PLAN_SHARE if self.has_solution() else FIRST_PLAN_SHARE
        return base * (1 if self.driver.plan.branchers else 0.2) * self.driver.emphasis.get("plan", 1)

    def take_turn(self) -> Generator[int, None, int]:
        return (yield from self.explore(next(self.limits)))


class ActivityTactic(Tactic):
    def __init__(self, driver: Driver, activity: Activity) -> None:
        super().__init__(driver, driver.in_order(activity, *driver.plan.branchers))
        self.activity = activity
        self.spent = 1.0

    def share(self) -> float:
        return self.driver.emphasis.get("activity", 1)

    def take_turn(self) -> Generator[int, None, int]:
        self.activity.follows_best = self.driver.random.fraction() < FOLLOWS_BEST
        outcome = yield from self.explore(next(self.limits))
        self.activity.follows_best = True
        return outcome


class NeighbourhoodTactic(Tactic):
    def __init__(self, driver: Driver, brancher: Brancher, activity: Activity) -> None:
        from fzsolver.search.neighbourhoods import KINDS, Neighbourhoods

        super().__init__(driver, brancher)
        plan = driver.plan
        decisions = plan.variables or [
            each for each in discrete_variables(driver.builder) if not (each.introduced or each.defined)
        ]
        variables, kept = plan.neighbourhood or (decisions, None)
        self.kept: Any = kept
        variables = [each for each in variables if each is not driver.model.objective]
        self.neighbourhoods = Neighbourhoods(driver.builder, variables, activity, driver.random)
        self.free_shares = [0.15 for _ in KINDS]
        self.scores = [1.0 for _ in KINDS]
        self.fruitless = 0

    def share(self) -> float:
        base = (
            ANNOTATED_NEIGHBOURHOOD_SHARE
            if self.kept is not None and not self.driver.options.free_search
            else NEIGHBOURHOOD_SHARE
        )
        return self.neighbourhoods.is_ready() * base * self.driver.emphasis.get("neighbourhoods", 1)

    def take_turn(self) -> Generator[int, None, int]:
        random = self.driver.random
        kind = max(range(len(self.scores)), key=lambda each: (self.scores[each] + 0.05) * random.fraction() ** 2)
        if self.kept is not None and (not self.driver.options.free_search or random.fraction() < 0.3):
            self.neighbourhoods.enter(self.tree, 0, 1 - self.kept)
            return (yield from self.explore(thresholds.NEIGHBOURHOOD_FAILURES))
        self.neighbourhoods.enter(self.tree, kind, self.free_shares[kind])
        is_plain = self.stride == 1
        outcome = yield from self.explore(thresholds.NEIGHBOURHOOD_FAILURES + self.fruitless // 4)
        self.fruitless = 0 if outcome == SOLUTION else self.fruitless + 1
        self.scores[kind] = 0.95 * self.scores[kind] + 0.05 * 4 * (outcome == SOLUTION)
        if is_plain and outcome in (REFUTED, PAUSED):
            step = NEIGHBOURHOOD_STEP if outcome == REFUTED else 1 / NEIGHBOURHOOD_STEP
            odds = step * self.free_shares[kind] / (1 - self.free_shares[kind])
            self.free_shares[kind] = min(max(odds / (1 + odds), 0.001), 0.98)
        return outcome


class CoreTactic(Tactic):
    def __init__(self, driver: Driver, brancher: Brancher) -> None:
        super().__init__(driver, brancher)
        objective = driver.model.objective
        self.is_possible = isinstance(objective, Variable) and objective.kind is not FLOAT
        self.cores: Any = None
        self.misses = 0
        self.spent = thresholds.CORES_AFTER_WORK

    def share(self) -> float:
        return self.is_possible * CORE_SHARE / (1 + self.misses / 3) * self.driver.emphasis.get("cores", 1)

    def take_turn(self) -> Generator[int, None, int]:
        tree = self.tree
        if not tree.settle():
            return PAUSED
        if self.cores is None:
            from fzsolver.search.cores import Cores, as_sum

            terms = as_sum(self.driver.builder, self.driver.sign)
            self.is_possible = terms is not None
            if terms is None:
                return PAUSED
            self.cores = Cores(self.driver.builder, tree, self.driver.sign, *terms)
        self.cores.assume()
        tree.brancher = self.brancher
        outcome = yield from self.search(thresholds.CORE_FAILURES * (1 + self.misses // 2))
        self.misses = self.misses + 1 if outcome == PAUSED else self.misses // 2
        if outcome in (SOLUTION, PAUSED):
            self.cores.widen()
        elif outcome == REFUTED:
            outcome, core = self.shrink(tree.core())
            if outcome != SOLUTION and tree.settle():
                self.cores.reformulate([~subject for subject, _ in core])
        return outcome

    def shrink(self, core: list[tuple[int, int]]) -> tuple[int, list[tuple[int, int]]]:
        """A core comes with its last assumption first. Asking again in that order often finds a smaller one."""
        while len(core) > 2:
            self.tree.assume(core)
            outcome = self.tree.explore(thresholds.SHRINK_FAILURES)
            smaller = self.tree.core() if outcome == REFUTED else core
            if len(smaller) == len(core):
                return outcome, core
            core = smaller
        return REFUTED, core
