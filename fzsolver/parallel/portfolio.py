"""A portfolio: every worker searches the whole problem in its own way. This side relays what they find."""

from __future__ import annotations

from fzsolver.hints import Any, Callable, Iterator
from fzsolver.parallel.processes import LOST, Workers
from fzsolver.search.driver import Driver
from fzsolver.search.solution import Solution

# Each role is free search with these factors on its tactics' shares.
PROVER = {"neighbourhoods": 0.15, "plan": 0.5}
IMPROVER = {"neighbourhoods": 3.0, "activity": 0.6, "cores": 0.0, "plan": 1.5}
FREE_ROLES: list[dict[str, float]] = [PROVER, IMPROVER, {"cores": 8.0, "neighbourhoods": 0.0}, {"plan": 6.0}, {}]


class Portfolio:
    def __init__(self, driver: Driver, workers: Workers, warn: Callable[[str], None]) -> None:
        self.driver = driver
        self.workers = workers
        self.warn = warn
        self.best: Any = None
        self.has_proof = False
        self.reports: dict[int, tuple[dict[str, int], Any]] = {}

    def assign_roles(self) -> None:
        """Unless search is free, the first worker follows the model's annotation."""
        is_bound = bool(self.driver.plan.branchers) and not self.driver.options.free_search
        roles: list[Any] = [None, {}, *FREE_ROLES] if is_bound else FREE_ROLES
        for number in self.workers.alive:
            self.workers.send(
                number, "role", (roles[number] if number < len(roles) else FREE_ROLES[number % 2], number)
            )

    def solutions(self) -> Iterator[Solution]:
        self.assign_roles()
        sign, finished = self.driver.sign, set[int]()
        while not self.has_proof and not finished.issuperset(self.workers.alive):
            self.driver.tree.engine.stop.check()
            self.driver.on_pause()
            number, (kind, *content) = self.workers.receive() or (-1, ("",))
            if kind == "solution" and (self.best is None or sign * content[0].objective > sign * self.best):
                self.best = content[0].objective
                self.relay(number, "solution", self.best, content[1])
                yield content[0]
            elif kind == "report":
                clauses, counts, bound = content
                self.reports[number] = counts, bound
                if clauses:
                    self.relay(number, "clauses", clauses)
            elif kind == "done":
                finished.add(number)
                self.has_proof = content[0]
            elif kind == LOST:
                self.warn("a worker has died; the others carry on")

    def relay(self, sender: int, *message: Any) -> None:
        for number in self.workers.alive:
            if number != sender:
                self.workers.send(number, *message)

    def is_proved(self) -> bool:
        return self.has_proof

    def objective_bound(self) -> Any:
        sign = self.driver.sign
        bounds = [self.driver.objective_bound(), *[bound for _, bound in self.reports.values()]]
        return sign * max(sign * self.best, min([sign * bound for bound in bounds]))

    def counts(self) -> dict[str, int]:
        return {name: sum([counts[name] for counts, _ in self.reports.values()]) for name in self.driver.counts()}
