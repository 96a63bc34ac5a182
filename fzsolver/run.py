"""One solve, from the source to the final status. The command line and the API are thin layers on this."""

from __future__ import annotations

import gc
from time import monotonic

from fzsolver.errors import FzsolverError, InputError
from fzsolver.flatzinc.model import Model, Output, Variable
from fzsolver.flatzinc.reader import Source
from fzsolver.hints import Any, Callable, Iterator

from fzsolver.intervals.infinity import INFINITY, is_finite
from fzsolver.options import Options
from fzsolver.posting.builder import Inconsistent
from fzsolver.posting.predicates import Predicates
from fzsolver.posting.problem import IS_DEBUG_BUILD, post_model
from fzsolver.presolve.pipeline import presolve
from fzsolver.search.driver import Driver
from fzsolver.search.projection import read
from fzsolver.stop import Stop

UNKNOWN, SATISFIED, UNSATISFIABLE, UNBOUNDED = "UNKNOWN", "SATISFIED", "UNSATISFIABLE", "UNBOUNDED"
ALL_SOLUTIONS, OPTIMAL = "ALL_SOLUTIONS", "OPTIMAL"


class Run:
    def __init__(self, source: Source, options: Options, stop: Stop, warn: Callable[[str], None]) -> None:
        self.source = source
        self.options = options
        self.stop = stop
        self.report_warning = warn
        self.warned: set[str] = set()
        self.status = UNKNOWN
        self.solution_count = 0
        self.objective: Any = None
        self.model = Model()
        self.driver: Driver | None = None
        self.paving: Any = None
        self.started = monotonic()
        self.search_started: float | None = None

    @property
    def outputs(self) -> list[Output]:
        return self.model.outputs

    @property
    def optimises(self) -> bool:
        return self.model.goal != "satisfy"

    def warn(self, message: str) -> None:
        if message not in self.warned:
            self.warned.add(message)
            self.report_warning(message)

    def solution_limit(self) -> int:
        """Zero for none."""
        if self.options.num_solutions is not None:
            return int(self.options.num_solutions)
        return 0 if self.optimises or self.options.all_solutions else 1

    def solutions(self) -> Iterator[tuple[Any, ...]]:
        """Yields the values of `outputs` for each solution, or for each improvement. May raise Stopped."""
        try:
            driver = self.driver = self.prepare()
        except InputError as error:
            raise self.source.located(error) from None
        except Inconsistent:
            self.status = UNSATISFIABLE
            if self.paving is not None:
                self.paving.save()
            return
        self.search_started = monotonic()
        if self.paving is not None:
            self.pave(driver)
            if not self.paving.statistics["innerBoxes"] and not self.paving.statistics["boundaryBoxes"]:
                self.status = UNSATISFIABLE
                return
        limit = self.solution_limit()
        for values in driver.solutions():
            if self.options.verify or IS_DEBUG_BUILD:
                self.verify(driver)
            if self.optimises and self.solution_count.bit_count() <= 1 and self.is_unbounded(driver):
                self.status = UNBOUNDED
                return
            self.status, self.objective = SATISFIED, driver.best
            self.solution_count += 1
            yield values
            if self.solution_count == limit:
                return
        if driver.builder.store.incomplete:
            self.warn("part of the search space was out of reach, so nothing is claimed about it")
        else:
            self.status = UNSATISFIABLE if not self.solution_count else OPTIMAL if self.optimises else ALL_SOLUTIONS

    def prepare(self) -> Driver:
        # Loading makes millions of objects and no garbage, which the collector would scan again and again.
        collects = gc.isenabled()
        gc.disable()
        try:
            self.model = self.source.read(self.stop)
            Predicates().check(self.model, self.stop)
            if self.options.pave:
                from fzsolver.paving import Paving

                self.paving = Paving(self.model, self.options)
            builder = post_model(presolve(self.model, self.options, self.stop), self.options, self.stop)
            return Driver(builder, not self.optimises and self.solution_limit() != 1, self.warn)
        finally:
            if collects:
                gc.enable()

    def pave(self, driver: Driver) -> None:
        try:
            self.paving.run(driver.builder)
        finally:
            if self.paving.paver is not None:
                self.paving.save()

    def is_unbounded(self, driver: Driver) -> bool:
        if abs(driver.objective_bound()) not in (INFINITY, float("inf")):
            return False
        from fzsolver.unbounded import is_unbounded

        return is_unbounded(self.model, lambda operand: read(driver.builder, operand), self.stop)

    def verify(self, driver: Driver) -> None:
        from fzsolver.flatzinc.evaluator import first_violation

        values = {variable: read(driver.builder, variable) for variable in self.model.variables}
        violated = first_violation(self.model, values, self.options.tolerance)
        if violated is not None:
            raise FzsolverError(f"internal error: a solution violates {violated!r:.300}; please report this")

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
        if self.driver is not None:
            tree = self.driver.tree
            statistics |= {
                "propagators": len(tree.engine.propagators),
                "propagations": tree.engine.propagations,
                "nodes": tree.nodes,
                "failures": tree.failures,
                "restarts": tree.restarts,
                "peakDepth": tree.peak_depth,
                "nogoods": tree.learnt,
            }
            if self.driver.floats is not None:
                statistics |= {"boxes": self.driver.floats.boxes, "provedSolutions": self.driver.floats.proved}
            if self.objective is not None:
                statistics["objective"] = self.objective + 0
                statistics["objectiveBound"] = self.objective_bound(self.driver)
        return statistics | (self.paving.statistics if self.paving else {})

    def objective_bound(self, driver: Driver) -> Any:
        if driver.has_float_goal:
            return driver.objective_bound()
        if self.status == OPTIMAL or not isinstance(self.model.objective, Variable):
            return self.objective + 0
        bound = driver.sign * max(driver.sign * driver.objective_bound(), driver.sign * self.objective)
        return int(bound) if is_finite(bound) else float(bound)
