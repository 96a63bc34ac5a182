"""Search that follows the model's annotations to the letter."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Iterator
from fzsolver.search.payoff import Payoff
from fzsolver.search.tree import PAUSED, SOLUTION, SUBTREE
from fzsolver.search.workspace import Workspace


def follow_plan(space: Workspace, may_restart: bool) -> Iterator[int]:
    """Yields the outcome of each stretch of search, for ever."""
    tree, limits = space.tree, space.plan.restart_limits if may_restart else None
    tree.brancher = space.in_order(*space.plan.branchers)
    # A race throws its solution away, but the float branchers remember each point that they have found.
    may_race = limits is None and not space.floats and not space.windows
    payoff = Payoff(tree, space.learning, may_race, may_restart=may_restart and not space.enumerates)
    if space.enumerates and space.builder.model.eliminated and not space.windows:
        # Clauses about the bounds of products are dear, and seldom prune an enumeration.
        payoff.start_plain()
    restart_at = next(limits) if limits else 0
    while True:
        failures = (
            min(thresholds.FAILURES_BETWEEN_PAUSES, restart_at - tree.failures)
            if restart_at
            else thresholds.FAILURES_BETWEEN_PAUSES
        )
        outcome = tree.explore(failures, thresholds.WORK_BETWEEN_PAUSES)
        if outcome == SUBTREE:
            payoff.race()
            continue
        if outcome == SOLUTION and space.enumerates:
            restart_at = 0  # a restart would lose track of which solutions have been printed
        yield outcome
        if outcome == PAUSED or space.enumerates:
            payoff.review()
        if limits and 0 < restart_at <= tree.failures:
            tree.restart()
            restart_at = tree.failures + next(limits)
