"""One solve, from the source to the final status. The command line and the API are thin layers on this."""

from __future__ import annotations

from time import monotonic

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop
from fzsolver.common.type_names import TYPE_CHECKING, Any, Callable, Generator, Iterator
from fzsolver.flatzinc.model import Model, Output
from fzsolver.flatzinc.reader import Source
from fzsolver.posting.builder import Inconsistent
from fzsolver.search.projection import read
from fzsolver.search.solution import Solution
from fzsolver.solving.driver import Driver
from fzsolver.solving.preparation import make_driver, read_model, solution_limit

if TYPE_CHECKING:
    from fzsolver.frontend.progress import Progress
    from fzsolver.reals.paving.output import Paving
    from fzsolver.solving.searcher import Searcher

UNKNOWN, SATISFIED, UNSATISFIABLE, UNBOUNDED = "UNKNOWN", "SATISFIED", "UNSATISFIABLE", "UNBOUNDED"
ALL_SOLUTIONS, OPTIMAL = "ALL_SOLUTIONS", "OPTIMAL"
NEAR_OVERFLOW = 1e300
CONTINUUM = "the solutions form a continuum, so one point of it is printed; use --pave FILE to enclose it all"


class Run:
    def __init__(self, source: Source, options: Options, stop: Stop, warn: Callable[[str], None]) -> None:
        self.source = source
        self.options = options
        self.stop = stop
        self.report_warning = warn
        self.warned: set[str] = set()
        # For tests: values by name, which no reasoning may exclude
        self.known_solution: dict[str, Any] | None = None
        self.status = UNKNOWN
        self.solution_count = self.proved_count = 0
        self.latest: Solution | None = None
        self.model = Model()
        self.driver: Driver | None = None
        self.searcher: Searcher | None = None
        self.paving: Paving | None = None
        self.progress: Progress | None = None
        self.started = monotonic()
        self.search_started: float | None = None

    @property
    def outputs(self) -> list[Output]:
        return self.model.outputs

    @property
    def optimises(self) -> bool:
        return self.model.goal != "satisfy"

    @property
    def objective(self) -> Any:
        return None if self.latest is None else self.latest.objective

    def has_solution_waiting(self) -> bool:
        return self.searcher is not None and self.searcher.has_solution_waiting()

    def warn(self, message: str) -> None:
        if message not in self.warned:
            self.warned.add(message)
            self.report_warning(message)

    def solutions(self) -> Generator[Solution, None, None]:
        """Yields each solution, or each improvement. May raise Stopped."""
        try:
            driver = self.prepare()
            self.search_started = monotonic()
            if self.paving is None or self.paving.run(driver.builder):
                self.searcher = self.choose_searcher(driver)
                found = self.searcher.solutions()
                try:
                    yield from self.search(driver, self.searcher, found)
                finally:
                    found.close()
            else:
                self.status = UNSATISFIABLE
        except Inconsistent as failure:
            self.conclude(failure.store.has_proof())
            if self.paving is not None and failure.store.has_proof():
                self.paving.save()

    def prepare(self) -> Driver:
        self.model = read_model(self.source, self.stop)
        if self.options.pave:
            from fzsolver.reals.paving.output import Paving

            self.paving = Paving(self.model, self.options)
        self.driver = make_driver(self.source, self.model, self.options, self.stop, self.warn, self.known_solution)
        if self.options.verbose:
            from fzsolver.frontend.progress import Progress

            self.progress = Progress(self.model, self.driver, self.started, self.statistics)
            self.driver.on_pause = self.progress.tick
        return self.driver

    def choose_searcher(self, driver: Driver) -> Searcher:
        if self.options.parallel <= 1 and not self.options.cluster:
            return driver
        from fzsolver.parallel.choice import parallel_searcher

        return parallel_searcher(self.source, driver, self.warn)

    def search(self, driver: Driver, searcher: Searcher, found: Iterator[Solution]) -> Iterator[Solution]:
        limit = solution_limit(self.model, self.options)
        for solution in found:
            is_due = self.solution_count.bit_count() <= 1 or (
                driver.has_float_goal and abs(solution.objective) > NEAR_OVERFLOW
            )
            if self.optimises and is_due and self.is_unbounded(driver):
                self.status = UNBOUNDED
                return
            self.latest, self.status = solution, SATISFIED
            self.solution_count += 1
            self.proved_count += solution.enclosures is not None
            if driver.floats is not None and searcher.has_continuum():
                self.warn(CONTINUUM)
            if self.progress is not None:
                self.progress.tick(is_news=self.optimises)
            yield solution
            if self.solution_count == limit:
                return
        self.conclude(searcher.is_proved())

    def conclude(self, is_proved: bool) -> None:
        if is_proved:
            self.status = UNSATISFIABLE if not self.solution_count else OPTIMAL if self.optimises else ALL_SOLUTIONS
        elif self.searcher is not None and self.searcher.has_continuum():
            self.warn(CONTINUUM)
        else:
            from fzsolver.solving.skipped import describe

            self.warn(describe(self.model, self.driver))

    def is_unbounded(self, driver: Driver) -> bool:
        if self.searcher is not driver or abs(driver.objective_bound()) != float("inf"):
            return False
        from fzsolver.solving.unbounded import is_unbounded

        return is_unbounded(self.model, lambda operand: read(driver.builder, operand), self.stop)

    def statistics(self) -> dict[str, Any]:
        now = monotonic()
        search_started = self.search_started or now
        statistics: dict[str, Any] = {
            "initTime": round(search_started - self.started, 6),
            "solveTime": round(now - search_started, 6),
            "solutions": self.solution_count,
            "variables": len(self.model.variables),
            "nodes": 0,
            "failures": 0,
        }
        if self.searcher is not None and self.driver is not None:
            statistics |= self.searcher.counts()
            statistics["propagators"] = len(self.driver.tree.engine.propagators)
            if self.searcher is self.driver:
                statistics["peakDepth"] = self.driver.tree.peak_depth
            if self.driver.floats is not None:
                statistics["provedSolutions"] = self.proved_count
            if self.objective is not None:
                is_exact = self.status == OPTIMAL and not self.driver.has_float_goal
                statistics["objective"] = self.objective
                statistics["objectiveBound"] = self.objective if is_exact else self.searcher.objective_bound()
        return statistics | (self.paving.statistics if self.paving else {})
