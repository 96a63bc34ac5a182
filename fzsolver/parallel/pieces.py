"""Searches one piece of the space for a while. A piece can be run again, here or elsewhere, with the same result."""

from __future__ import annotations

from operator import attrgetter

from fzsolver.common.type_names import Any
from fzsolver.parallel.paths import current_path, resume
from fzsolver.search.following import follow_plan
from fzsolver.search.solution import Solution
from fzsolver.search.tree import EXHAUSTED, REFUTED, SOLUTION
from fzsolver.solving.driver import Driver

COLUMNS = attrgetter("values"), attrgetter("objective"), attrgetter("enclosures")
WORK_PER_SOLUTION = 2000
# A turn lasts at least this multiple of the work of going down its path again.
TURN_PER_DESCENT = 4
# One costly propagation could otherwise use up every turn, and the piece would never get on.
LEAST_NODES_PER_TURN = 2
# A path does not record how far bounds have crept, so ending a turn in the midst of that would lose the progress.
MOST_CREEPING_WORK = 1_000_000_000


class Result:
    """`rest` is the path from which to go on, or None if the piece is finished."""

    def __init__(self) -> None:
        self.solutions: list[Solution] = []
        self.rest: list[Any] | None = None
        self.counts: dict[str, int] = {}
        self.is_complete = True
        # Whether the path has decided something that is not printed, so that another piece may repeat a solution
        self.may_repeat = False
        # Values of the printed integers for which the floats have turned out to form a continuum
        self.continua: set[Any] = set()

    def __getstate__(self) -> dict[str, Any]:
        """Plain columns pickle several times faster than objects."""
        return vars(self) | {"solutions": [list(map(column, self.solutions)) for column in COLUMNS]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, solutions=list(map(Solution, *state["solutions"])))


class PieceSolver:
    def __init__(self, driver: Driver) -> None:
        self.driver = driver
        self.steps = follow_plan(driver, may_restart=False)
        self.best: list[Solution] = []

    def solve(self, path: list[Any], best: Any, continua: set[Any], work: int) -> Result:
        driver, tree, result = self.driver, self.driver.tree, Result()
        before, start = driver.counts(), tree.store.work
        if best is not None:
            driver.demand_better_than(best)
        if driver.projection is not None:
            driver.projection.forget()
        if driver.floats is not None:
            driver.floats.start_afresh(continua)
        resume(tree, path)
        end = start + max(work, TURN_PER_DESCENT * (tree.store.work - start))
        least_nodes = tree.nodes + LEAST_NODES_PER_TURN
        for outcome in self.steps:
            if outcome in (EXHAUSTED, REFUTED):
                break
            if outcome == SOLUTION:
                if (solution := driver.take_solution()) is not None:
                    result.solutions.append(solution)
                driver.move_on()
                tree.store.work += WORK_PER_SOLUTION
            is_answered = result.solutions and not driver.sign and not driver.enumerates
            is_over = tree.store.work > end + MOST_CREEPING_WORK * tree.engine.stalled and tree.nodes >= least_nodes
            if (is_over or is_answered) and tree.store.level > 0 and not tree.in_conflict:
                result.rest = current_path(tree)
                break
        if driver.sign:
            # The bound stays raised, so the solution behind it must reach the solver even if a result is lost.
            self.best = result.solutions = result.solutions or self.best[-1:]
        result.counts = {name: count - before.get(name, 0) for name, count in driver.counts().items()}
        result.is_complete = not tree.store.incomplete
        result.continua = set() if driver.floats is None else set(driver.floats.abandoned)
        result.may_repeat = driver.projection is not None and not driver.projection.decides_only_output(
            path + (result.rest or [])
        )
        return result
