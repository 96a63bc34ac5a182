"""One worker of a portfolio: shares its solutions, its bound and its short clauses, and takes in the others'."""

from __future__ import annotations

from queue import SimpleQueue
from time import monotonic

from fzsolver.hints import Any, Callable
from fzsolver.search.driver import Driver
from fzsolver.search.paths import sizes, snapshot

SECONDS_BETWEEN_REPORTS = 0.02
# Imported clauses are never deleted.
MOST_IMPORTS = 300_000


class Member:
    def __init__(self, driver: Driver, inbox: SimpleQueue[Any], send: Callable[..., None]) -> None:
        self.driver = driver
        self.tree = driver.tree
        self.inbox = inbox
        self.send = send
        # Every worker has made these alike. What one makes from here on means nothing to the others.
        self.views, self.literals = sizes(self.tree)
        self.last_report = monotonic()
        self.imports = 0
        self.shared_bound: Any = None

    def play(self, emphasis: dict[str, float] | None, number: int) -> None:
        driver = self.driver
        driver.emphasis = emphasis or {}
        driver.random.reseed(driver.options.random_seed + number)
        driver.on_pause = self.exchange
        self.tree.exports = []
        for solution in driver.solutions(is_free=emphasis is not None):
            self.report()
            self.send("solution", solution, snapshot(self.tree, self.views, self.literals))
            if not driver.sign:
                return
        self.report()
        self.send("done", driver.is_proved())

    def report(self) -> None:
        tree, exports = self.tree, self.tree.exports or []
        tree.exports = []
        if tree.optimize is not None and self.shared_bound != (bound := tree.root_upper(tree.optimize.view)):
            self.shared_bound = bound
            exports += [] if tree.exact.is_wide(tree.optimize.view) else [[(tree.optimize.view ^ 1, -bound)]]
        clauses = [] if tree.store.incomplete else [clause for clause in exports if all(map(self.is_common, clause))]
        self.send("report", clauses, self.driver.counts(), self.driver.objective_bound() if self.driver.sign else None)
        self.last_report = monotonic()

    def is_common(self, atom: tuple[int, int]) -> bool:
        return bool(-self.literals <= atom[0] < self.views)

    def exchange(self) -> None:
        if monotonic() > self.last_report + SECONDS_BETWEEN_REPORTS:
            self.report()
        free_search = self.driver.free_search
        while not self.inbox.empty():
            kind, *content = self.inbox.get()
            if kind == "solution" and self.driver.sign:
                before = self.tree.optimize.demanded
                self.driver.demand_better_than(content[0])
                if free_search is not None and self.tree.optimize.demanded > before:
                    free_search.activity.adopt(*content[1])
            elif kind == "clauses" and free_search is not None:
                self.tree.assume([])
                for clause in content[0]:
                    self.imports += 1
                    if len(clause) == 1 or self.imports < MOST_IMPORTS:
                        self.tree.add_clause(clause)
