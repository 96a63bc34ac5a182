"""Divides the search tree among workers. A piece comes back unfinished after a while, and is then split if any worker
could go idle. Its solutions count only once it is back, so a lost piece can simply run again."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any, Generator
from fzsolver.errors import FzsolverError
from fzsolver.parallel.paths import split
from fzsolver.parallel.pieces import Result
from fzsolver.parallel.processes import LOST, Workers
from fzsolver.parallel.repeats import Repeats
from fzsolver.search.solution import Solution
from fzsolver.solving.driver import Driver

SPARE_PIECES = 3
# A worker has its next piece at hand while the solver prints.
TASKS_PER_WORKER = 2


class LocalPool:
    """A pool has `size`, `room`, `submit`, `collect` and `close`."""

    def __init__(self, workers: Workers) -> None:
        self.workers = workers
        self.queues: dict[int, list[Any]] = {number: [] for number in workers.alive}

    def size(self) -> int:
        return len(self.queues)

    def room(self) -> int:
        return sum([TASKS_PER_WORKER - len(queue) for queue in self.queues.values()])

    def submit(self, task: Any) -> None:
        number = min(self.queues, key=lambda each: len(self.queues[each]))
        self.queues[number].append(task)
        self.workers.send(number, "piece", task)

    def collect(self) -> list[tuple[Any, Result | None]]:
        """Tasks that have ended, each with its result, or with None if it was lost."""
        received = self.workers.receive()
        if received is None:
            return []
        if not self.workers.alive:
            raise FzsolverError("every worker has died; is memory short?")
        number, message = received
        if message[0] == LOST:
            return [(task, None) for task in self.queues.pop(number)]
        return [(self.queues[number].pop(0), message[1])]

    def close(self) -> None:
        self.workers.close()


class Splitter:
    def __init__(self, driver: Driver, pool: Any) -> None:
        self.driver = driver
        self.pool = pool
        self.waiting: list[list[Any]] = [[]]
        self.running = 0
        self.waiting_solutions: list[Solution] = []
        self.best: float | None = None
        self.is_complete = True
        self.repeats = Repeats(driver)
        self.totals = dict.fromkeys(driver.counts(), 0)

    def has_solution_waiting(self) -> bool:
        return bool(self.waiting_solutions)

    def holder(self) -> None:
        return None

    def steps(self, is_free: bool = False) -> Generator[Solution | None, None, None]:
        try:
            while self.waiting or self.running:
                self.driver.tree.engine.stop.check()
                yield None
                self.hand_out()
                for task, result in self.pool.collect():
                    self.running -= 1
                    if result is None:
                        self.waiting.append(task[0])
                    else:
                        self.waiting_solutions = self.absorb(result)[::-1]
                        self.hand_out()
                        while self.waiting_solutions:
                            yield self.waiting_solutions.pop()
        finally:
            self.pool.close()

    def hand_out(self) -> None:
        while self.waiting and self.pool.room() > 0:
            is_short = len(self.waiting) < self.pool.room()
            self.pool.submit(
                (
                    self.waiting.pop(),
                    self.best,
                    self.repeats.continua,
                    thresholds.SHORT_TURN if is_short else thresholds.LONG_TURN,
                )
            )
            self.running += 1

    def absorb(self, result: Result) -> list[Solution]:
        for name, count in result.counts.items():
            self.totals[name] = self.totals.get(name, 0) + count
        self.is_complete &= result.is_complete
        if result.rest is not None:
            rest = [result.rest]
            while len(self.waiting) + 1 < SPARE_PIECES * self.pool.size() and len(rest := split(rest[0])) == 2:
                self.waiting.insert(0, rest[1])
            self.waiting.append(rest[0])
        if not self.driver.sign:
            return self.repeats.new_ones(result)
        better = []
        for solution in result.solutions:
            if self.best is None or self.driver.sign * solution.objective > self.driver.sign * self.best:
                self.best = solution.objective
                self.driver.demand_better_than(self.best)
                better.append(solution)
        return better

    def is_proved(self) -> bool:
        return self.is_complete and self.repeats.is_certain and not self.waiting and not self.running

    def has_continuum(self) -> bool:
        return bool(self.repeats.continua)

    def objective_bound(self) -> Any:
        return self.driver.objective_bound(self.is_proved())

    def counts(self) -> dict[str, int]:
        return self.totals
