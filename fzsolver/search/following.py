"""Search that follows the model's annotations to the letter."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import TYPE_CHECKING, Generator, Iterator
from fzsolver.posting.builder import Inconsistent
from fzsolver.search.payoff import Payoff
from fzsolver.search.tree import PAUSED, SOLUTION, SUBTREE
from fzsolver.search.workspace import Workspace

if TYPE_CHECKING:
    from fzsolver.relaxation.pruning import Pruner

# The LP cannot steer this search, so it gains less and starts later than in free search.
PATIENCE = 20
CUTTING_WORK = 30_000_000
# It runs at every node if it has closed this share of the gap, and otherwise gets a small share of the work.
WORTH_EVERY_NODE, LEAST_SHARE = 0.8, 0.03


def start_pruning(space: Workspace) -> Generator[int, None, Pruner | None]:
    from fzsolver.relaxation.pruning import Pruner

    if not space.tree.settle() or (root := space.relax()) is None:
        return None
    for _ in root.strengthen(CUTTING_WORK):
        yield PAUSED
    pruner = Pruner(root.relaxation)
    space.tree.brancher = space.in_order(pruner, *space.plan.branchers)
    return pruner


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
    restart_at, next_review = next(limits) if limits else 0, 0
    may_prune, pruner = may_restart and not (space.enumerates or space.windows), None
    while True:
        if may_prune and space.is_time_to_relax(PATIENCE):
            may_prune = False
            try:
                pruner = yield from start_pruning(space)
            except Inconsistent:
                assert tree.exhausted
        if pruner is not None and space.relaxed is not None:
            closed = space.relaxed.gap_closed(tree.optimize.demanded, space.outlook.is_promising()) if space.sign else 0
            pruner.share = 1 if closed > WORTH_EVERY_NODE or space.options.relaxation == "on" else LEAST_SHARE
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
        if outcome == PAUSED or (space.enumerates and tree.store.work > next_review):
            next_review = tree.store.work + thresholds.SMALLEST_SUBTREE * 10
            payoff.review()
        if limits and 0 < restart_at <= tree.failures:
            tree.restart()
            restart_at = tree.failures + next(limits)
