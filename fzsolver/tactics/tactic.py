"""What a tactic of free search is, and what it may use.

A tactic can search under assumptions, and add clauses and bounds at the root. It cannot end the search.
"""

from __future__ import annotations

from fzsolver.branching.brancher import Brancher
from fzsolver.common import thresholds
from fzsolver.common.type_names import TYPE_CHECKING, Generator
from fzsolver.intervals.infinity import is_finite
from fzsolver.search.restarts import luby
from fzsolver.search.tree import PAUSED, SOLUTION
from fzsolver.search.workspace import Workspace

if TYPE_CHECKING:
    from fzsolver.posting.late.objective import CostSum


class Arena:
    """What the tactics share."""

    def __init__(self, space: Workspace, emphasis: dict[str, float]) -> None:
        self.builder, self.tree, self.plan, self.random = space.builder, space.tree, space.plan, space.random
        # 1 to maximise, -1 to minimise, 0 to satisfy
        self.sign = space.sign
        self.windows, self.has_floats = space.windows, space.floats is not None
        self.posted_sizes = space.posted_sizes
        # Factors on the tactics' shares, by name
        self.emphasis = emphasis
        # Scores literals, and remembers the best solution
        self.activity = space.tree.track_activity()
        # Makes a whole brancher, which starts with the given ones
        self.in_order = space.in_order
        # The linear relaxation: whether it is time to make it, and the call that makes or returns it at the root
        self.is_time_to_relax, self.relax = space.is_time_to_relax, space.relax
        self.is_promising = space.outlook.is_promising
        # The share of the variables that a neighbourhood can free and still be refuted, once they have stopped gaining
        self.refutable_share = 0.0
        # The work at which a turn is cut short
        self.turn_end = float("inf")
        # A better form of the objective's sum, once recognition has found one
        self.grouped_costs: CostSum | None = None
        # For a tactic that has none of its own
        self.brancher: Brancher = space.in_order(*space.plan.branchers)


class Tactic:
    name = ""
    # The success that moving the bound over the whole gap would count as, where a solution counts as 1
    reward = 0.0

    def __init__(self, arena: Arena) -> None:
        self.arena = arena
        self.tree = arena.tree
        self.brancher = arena.brancher
        self.limits = luby(thresholds.RESTART_SCALE)
        # Work so far, divided by the share
        self.spent = 0.0
        self.own_work = self.own_failures = 0
        self.success = 0.0
        self.stride = 1

    def share(self) -> float:
        """Of the work, where activity branching has 1. With zero it gets no turn."""
        raise NotImplementedError

    def take_turn(self) -> Generator[int, None, int]:
        """Starts at the root, yields PAUSED every few milliseconds, and soon returns the outcome of its search."""
        raise NotImplementedError

    def search(self, failures: int) -> Generator[int, None, int]:
        tree, end = self.tree, self.tree.failures + failures
        while (
            outcome := tree.explore(end - tree.failures, thresholds.WORK_BETWEEN_PAUSES)
        ) == PAUSED and tree.failures < end:
            if tree.store.work > self.arena.turn_end:
                break
            yield PAUSED
        return outcome

    def explore(self, failures: int) -> Generator[int, None, int]:
        """Searches under the current assumptions, first for a solution that is better by a stride."""
        tree = self.tree
        tree.brancher = self.brancher
        if self.stride > 1 and tree.aim(self.stride):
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
