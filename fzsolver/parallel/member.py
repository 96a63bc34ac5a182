"""One searcher of a portfolio: shares its solutions, its bound and its short clauses, and takes in the others'."""

from __future__ import annotations

from time import monotonic

from fzsolver.hints import Any, Iterator
from fzsolver.search.driver import Driver
from fzsolver.search.paths import sizes, snapshot

SECONDS_BETWEEN_REPORTS = 0.01
# Imported clauses are never deleted.
MOST_IMPORTS = 300_000


class Member:
    """With no `emphasis` it follows the model's annotation."""

    def __init__(self, driver: Driver, emphasis: dict[str, float] | None, number: int) -> None:
        self.driver = driver
        self.tree = driver.tree
        self.is_free = emphasis is not None
        driver.emphasis = emphasis or {}
        driver.random.reseed(driver.options.random_seed + number)
        driver.at_root = self.import_clauses
        self.tree.exports = []
        # Every member has made these alike. What one makes from here on means nothing to the others.
        self.views, self.literals = sizes(self.tree)
        self.last_report = monotonic()
        self.waiting: list[Any] = []
        self.imports = 0
        self.shared_bound: Any = None
        self.best: Any = None
        # All of the latest solution, for others to search near. It is large, so it waits for the next report.
        self.guide: Any = None

    def play(self) -> Iterator[tuple[Any, ...] | None]:
        """Yields a message for the others, or None, every few milliseconds."""
        driver = self.driver
        for solution in driver.steps(self.is_free):
            if solution is not None:
                if not driver.sign:
                    yield self.report()
                self.best = solution.objective
                self.guide = self.best, snapshot(self.tree, self.views, self.literals)
                yield "solution", solution
                if not driver.sign:
                    return
            yield self.report() if monotonic() > self.last_report + SECONDS_BETWEEN_REPORTS else None
        yield self.report()
        yield "done", driver.is_proved()

    def report(self) -> tuple[Any, ...]:
        tree, exports, guide = self.tree, self.tree.exports or [], self.guide
        tree.exports, self.guide, self.last_report = [], None, monotonic()
        if tree.optimize is not None and self.shared_bound != (bound := tree.root_upper(tree.optimize.view)):
            self.shared_bound = bound
            exports += [] if tree.exact.is_wide(tree.optimize.view) else [[(tree.optimize.view ^ 1, -bound)]]
        clauses = [] if tree.store.incomplete else [clause for clause in exports if all(map(self.is_common, clause))]
        return "report", clauses, guide, self.driver.counts(), self.driver.sign and self.driver.objective_bound()

    def is_common(self, atom: tuple[int, int]) -> bool:
        return bool(-self.literals <= atom[0] < self.views)

    def receive(self, kind: str, *content: Any) -> None:
        free_search = self.driver.free_search
        if kind == "best":
            if self.best is None or self.driver.sign * content[0] > self.driver.sign * self.best:
                self.best, self.guide = content[0], None
                self.driver.demand_better_than(self.best)
        elif free_search is not None:
            clauses, guide = content
            self.waiting += clauses
            if guide is not None and guide[0] == self.best:
                free_search.activity.adopt(*guide[1])

    def import_clauses(self) -> None:
        for clause in self.waiting:
            self.imports += 1
            if len(clause) == 1 or self.imports < MOST_IMPORTS:
                self.tree.add_clause(clause)
        self.waiting.clear()
