"""One solve of one model, from the source to the final status."""

from __future__ import annotations

from time import monotonic

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop
from fzsolver.common.type_names import TYPE_CHECKING, Any, Callable, Generator, Iterator
from fzsolver.flatzinc.model import FLOAT, Model, Output, Variable
from fzsolver.flatzinc.reader import Source
from fzsolver.loading.problem import Endless
from fzsolver.posting.builder import Inconsistent
from fzsolver.search.projection import read
from fzsolver.search.solution import Solution
from fzsolver.solving.driver import Driver, has_own_restarts
from fzsolver.solving.preparation import is_enumeration, known_solution, make_driver, read_model, solution_limit

if TYPE_CHECKING:
    from fzsolver.reals.paving.output import Paving
    from fzsolver.running.progress import Progress
    from fzsolver.solving.boxes import Confined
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
        self.known_solution: dict[str, Any] | None = known_solution()
        self.status = UNKNOWN
        self.solution_count = self.proved_count = 0
        self.latest: Solution | None = None
        self.model = Model()
        self.driver: Driver | None = None
        self.searcher: Searcher | None = None
        self.paving: Paving | None = None
        self.progress: Progress | None = None
        self.on_pause: Callable[[], None] = lambda: None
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
            self.searcher = self.start_searcher()
            self.search_started = self.search_started or monotonic()
            if self.searcher is not None:
                steps = self.searcher.steps()
                try:
                    yield from self.search(self.searcher, steps)
                finally:
                    steps.close()
            else:
                self.status = UNSATISFIABLE
        except Inconsistent as failure:
            self.conclude(failure.store.has_proof())
            if self.paving is not None and failure.store.has_proof():
                self.paving.save()

    def start_searcher(self) -> Searcher | None:
        """None if a paving has shown that there is no solution."""
        try:
            driver = self.prepare(may_widen=True)
        except Endless as endless:
            from fzsolver.solving.widening import Widening

            arguments = self.source, self.model, self.options, endless.variables
            return Widening(*arguments, self.load_confined, self.choose_searcher)
        self.search_started = monotonic()
        if self.paving is not None and not self.paving.run(driver.builder):
            return None
        return self.choose_searcher(self.source, driver)

    def prepare(self, may_widen: bool = False) -> Driver:
        self.model = model = self.model if self.model.goal else read_model(self.source, self.stop)
        may_widen = may_widen and not has_own_restarts(model)
        if self.options.pave:
            from fzsolver.reals.paving.output import Paving

            self.paving, may_widen = Paving(model, self.options), False
        # Two searches would not agree on the last digits of a root.
        if is_enumeration(model, self.options) and any([each.kind is FLOAT for each in model.variables]):
            may_widen = False
        return self.load(self.source, model, self.options, self.known_solution, may_widen)

    def load_confined(self, source: Confined, refuses_endless: bool) -> Driver:
        known = self.known_solution
        if known is not None and not source.admits([known.get(each.name) for each in self.model.variables]):
            known = None
        options = Options(**vars(self.options) | {"num_solutions": 1}) if source.wants_one else self.options
        return self.load(source, read_model(source, self.stop), options, known, refuses_endless)

    def load(
        self, source: Source, model: Model, options: Options, known: dict[str, Any] | None, refuses_endless: bool
    ) -> Driver:
        self.driver = make_driver(source, model, options, self.stop, self.warn, known, refuses_endless)
        if self.options.verbose and self.progress is None:
            from fzsolver.running.progress import Progress

            self.progress = Progress(self.model, self.driver, self.started, self.statistics)
        return self.driver

    def choose_searcher(self, source: Source, driver: Driver) -> Searcher:
        if self.options.parallel <= 1 and not self.options.cluster:
            return driver
        from fzsolver.parallel.choice import parallel_searcher

        return parallel_searcher(source, driver, self.warn)

    def search(self, searcher: Searcher, steps: Iterator[Solution | None]) -> Iterator[Solution]:
        limit, optimises = solution_limit(self.model, self.options), self.optimises
        for solution in steps:
            if solution is None:
                self.on_pause()
                if self.progress is not None:
                    self.progress.tick()
                continue
            if optimises and self.may_be_unbounded(solution) and self.is_unbounded(searcher):
                self.status = UNBOUNDED
                return
            self.latest, self.status = solution, SATISFIED
            self.solution_count += 1
            self.proved_count += solution.enclosures is not None
            if searcher.has_continuum():
                self.warn(CONTINUUM)
            if self.progress is not None:
                self.progress.tick(is_news=self.optimises)
            yield solution
            if self.solution_count == limit:
                return
        if self.driver is not None and self.driver.is_called_complete and not searcher.is_proved():
            # That is the model's claim and not a proof, so it never says that there is no solution.
            self.status = UNKNOWN if not self.solution_count else OPTIMAL if self.optimises else ALL_SOLUTIONS
        else:
            self.conclude(searcher.is_proved())

    def conclude(self, is_proved: bool) -> None:
        if is_proved:
            self.status = UNSATISFIABLE if not self.solution_count else OPTIMAL if self.optimises else ALL_SOLUTIONS
        elif self.searcher is not None and self.searcher.has_continuum():
            self.warn(CONTINUUM)
        else:
            from fzsolver.solving.skipped import describe

            self.warn(describe(self.model, self.driver))

    def may_be_unbounded(self, solution: Solution) -> bool:
        """The test is costly, so it is made ever more seldom."""
        is_huge = isinstance(solution.objective, float) and abs(solution.objective) > NEAR_OVERFLOW
        return is_huge or self.solution_count.bit_count() <= 1

    def is_unbounded(self, searcher: Searcher) -> bool:
        if (holder := searcher.holder()) is None or abs(searcher.objective_bound()) != float("inf"):
            return False
        from fzsolver.solving.unbounded import is_unbounded

        def value_of(operand: Any) -> Any:
            return read(
                holder.builder, holder.model.variables[operand.index] if isinstance(operand, Variable) else operand
            )

        return is_unbounded(self.model, value_of, self.stop)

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
