"""A portfolio: this process and each worker search the whole problem in their own ways, and share what they find."""

from __future__ import annotations

from fzsolver.common.type_names import Any, Generator, Iterator
from fzsolver.parallel.member import Member
from fzsolver.parallel.processes import Workers
from fzsolver.search.solution import Solution
from fzsolver.solving.driver import Driver

HERE = 0
# Each role is free search with these factors on its tactics' shares.
IMPROVER = {"cores": 0.3, "relaxation": 0.01, "wandering": 0.5, "symmetry": 0, "optimism": 0, "local search": 1.5}
PROVER = {"neighbourhoods": 0.3, "plan": 0.5, "cores": 3.0, "relaxation": 4.0, "optimism": 2.0, "local search": 0}
FREE_ROLES: list[dict[str, float]] = [
    IMPROVER,
    PROVER,
    {"neighbourhoods": 6.0, "symmetry": 0},
    {"local search": 30.0, "symmetry": 0},
    {"activity": 4.0, "symmetry": 3.0, "inprocessing": 3.0, "local search": 0},
    {"plan": 6.0},
    {"optimism": 10.0, "cores": 4.0, "local search": 0},
    {"wandering": 8.0, "symmetry": 0},
]


class Portfolio:
    def __init__(self, driver: Driver, workers: Workers) -> None:
        self.driver = driver
        self.workers = workers
        self.best: int | None = None
        self.has_proof = False
        self.finished: set[int] = set()
        self.reports: dict[int, tuple[dict[str, int], Any]] = {}
        self.member = Member(driver, self.role(HERE), HERE)
        for number in workers.alive:
            workers.send(number, "role", (self.role(number), number))

    def role(self, number: int) -> dict[str, float] | None:
        """Unless search is free, this process follows the model's annotation."""
        is_bound = bool(self.driver.plan.branchers) and not self.driver.options.free_search
        roles: list[Any] = [None, {}, *FREE_ROLES] if is_bound else FREE_ROLES
        return roles[number] if number < len(roles) else FREE_ROLES[number % 2]

    def has_solution_waiting(self) -> bool:
        return False

    def holder(self) -> None:
        return None

    def steps(self, is_free: bool = False) -> Generator[Solution | None, None, None]:
        try:
            for own in self.member.play():
                if own is not None:
                    yield from self.handle(HERE, own)
                while not self.has_proof and (received := self.workers.receive(waits=False)):
                    yield from self.handle(*received)
                if self.has_proof:
                    return
                yield None
            while not self.has_proof and not self.finished.issuperset(self.workers.alive):
                self.driver.tree.engine.stop.check()
                yield None
                if received := self.workers.receive():
                    yield from self.handle(*received)
        finally:
            self.workers.close()

    def handle(self, sender: int, message: Any) -> Iterator[Solution]:
        kind, *content = message
        sign = self.driver.sign
        if kind == "solution" and (self.best is None or sign * content[1] > sign * self.best):
            self.best = content[1]
            if sign:
                self.relay(sender, "best", self.best)
            yield Solution(*content)
        elif kind == "report":
            clauses, guide, counts, bound = content
            if sender != HERE:
                self.reports[sender] = counts, bound
            if clauses or guide:
                self.relay(sender, "knowledge", clauses, guide)
        elif kind == "done":
            self.finished.add(sender)
            self.has_proof = content[0]

    def relay(self, sender: int, *message: Any) -> None:
        if sender != HERE:
            self.member.receive(*message)
        for number in self.workers.alive:
            if number != sender:
                self.workers.send(number, *message)

    def is_proved(self) -> bool:
        return self.has_proof

    def has_continuum(self) -> bool:
        return False

    def objective_bound(self) -> Any:
        sign = self.driver.sign
        bounds = [self.driver.objective_bound(), *[bound for _, bound in self.reports.values()]]
        tightest = min([sign * bound for bound in bounds])
        return sign * (tightest if self.best is None else max(sign * self.best, tightest))

    def counts(self) -> dict[str, int]:
        everyone = [self.driver.counts(), *[counts for counts, _ in self.reports.values()]]
        return {name: sum([each.get(name, 0) for each in everyone]) for counts in everyone for name in counts}
