"""One searcher of a portfolio: shares its solutions, its bound and its best clauses, and takes in the others'."""

from __future__ import annotations

from time import monotonic

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any, Iterator
from fzsolver.parallel.sharing import export_bound, import_clauses, snapshot, take_exports
from fzsolver.solving.driver import Driver

SHARED_GLUE = 8


class Member:
    """With no `emphasis` it follows the model's annotation."""

    def __init__(self, driver: Driver, emphasis: dict[str, float] | None, number: int) -> None:
        self.driver = driver
        self.tree = driver.tree
        self.is_free = emphasis is not None
        driver.emphasis = emphasis or {}
        driver.random.reseed(driver.options.random_seed + number)
        driver.at_root = self.import_waiting
        self.tree.export_glue = SHARED_GLUE
        self.last_report = monotonic()
        self.waiting: list[bytes] = []
        self.shared_bound: int | None = None
        self.best: int | None = None
        # All of the latest solution, for others to search near. It is large, so it waits for the next report.
        self.guide: tuple[int | None, tuple[bytes, bytes]] | None = None

    def play(self) -> Iterator[tuple[Any, ...] | None]:
        """Yields a message for the others, or None, every few milliseconds."""
        driver = self.driver
        for solution in driver.steps(self.is_free):
            if solution is not None and not driver.sign:
                yield self.report()
                yield "solution", solution.values, None
                return
            if solution is not None:
                self.best = solution.objective
                self.guide = self.best, snapshot(self.tree, *driver.posted_sizes)
                yield "solution", solution.values, solution.objective
            yield self.report() if monotonic() > self.last_report + thresholds.SECONDS_BETWEEN_REPORTS else None
        yield self.report()
        yield "done", driver.is_proved()

    def report(self) -> tuple[Any, ...]:
        driver, tree, guide = self.driver, self.tree, self.guide
        self.guide, self.last_report = None, monotonic()
        if driver.sign and self.shared_bound != driver.root_bound() and not tree.exact.is_wide(tree.optimize.view):
            self.shared_bound = driver.root_bound()
            export_bound(tree, tree.optimize.view ^ 1, -driver.root_bound())
        clauses = take_exports(tree, *driver.posted_sizes)
        if tree.store.incomplete:
            clauses = b""
        return "report", clauses, guide, driver.counts(), driver.sign and driver.objective_bound()

    def receive(self, kind: str, *content: Any) -> None:
        free_search = self.driver.free_search
        if kind == "best":
            if self.best is None or self.driver.sign * content[0] > self.driver.sign * self.best:
                self.best, self.guide = content[0], None
                self.driver.demand_better_than(self.best)
        elif free_search is not None:
            clauses, guide = content
            self.waiting += [clauses] if clauses else []
            if guide is not None and guide[0] == self.best:
                free_search.arena.activity.adopt(*guide[1])

    def import_waiting(self) -> None:
        if self.waiting:
            import_clauses(self.tree, b"".join(self.waiting))
            self.waiting.clear()
