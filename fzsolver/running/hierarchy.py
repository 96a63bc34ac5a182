"""`goal_hierarchy`: optimises each goal in turn, among the optima of those before it."""

from __future__ import annotations

from fzsolver.common.options import Options
from fzsolver.common.type_names import Any, Generator
from fzsolver.errors import InputError
from fzsolver.flatzinc.assembler import kind_of
from fzsolver.flatzinc.model import BOOL, FLOAT, INT, Annotation, Constraint, Model, Output, Variable
from fzsolver.flatzinc.reader import Edited, Source
from fzsolver.running.run import OPTIMAL, SATISFIED, UNBOUNDED, UNSATISFIABLE, Run
from fzsolver.search.solution import Solution

SIGNS = {f"{kind}{word}_goal": sign for kind in ("", "int_", "float_") for word, sign in (("min", -1), ("max", 1))}
SIGNS["sat_goal"] = 1
COUNTS = "nodes", "failures", "restarts", "nogoods", "propagations"


def is_goal(value: Any) -> bool:
    is_named = isinstance(value, Annotation) and value.name in SIGNS and len(value.arguments) == 1
    return is_named and kind_of(value.arguments[0]) in (BOOL, INT, FLOAT)


def goals_of(model: Model) -> list[tuple[Any, int]]:
    """Each operand, with 1 to maximise it. The solve item's own objective goes first."""
    goals = [] if model.goal == "satisfy" else [(model.objective, 1 if model.goal == "maximize" else -1)]
    for annotation in [each for each in model.annotations if each.name == "goal_hierarchy"]:
        listed = annotation.arguments[0] if len(annotation.arguments) == 1 else None
        if not isinstance(listed, tuple) or not all(map(is_goal, listed)):
            raise InputError("goal_hierarchy takes a list of goals, such as [min_goal(x), max_goal(y)]")
        goals += [(goal.arguments[0], SIGNS[goal.name]) for goal in listed]
    return goals or [(0, 1)]


class Stage(Edited):
    """Optimises one goal, or none. It and those before it must reach their `floors`. All goals are printed, last."""

    def __init__(self, source: Source, number: int | None, floors: list[Any]) -> None:
        super().__init__(source)
        self.number, self.floors = number, floors

    def edit(self, model: Model) -> None:
        goals = goals_of(model)
        for (operand, sign), floor in zip(goals, self.floors):
            if isinstance(operand, Variable):
                name = {BOOL: "bool_le", INT: "int_le", FLOAT: "float_le"}[operand.kind]
                model.constraints.append(Constraint(name, (floor, operand)[::sign]))
        if self.number is not None:
            model.objective, sign = goals[self.number]
            model.goal = "maximize" if sign > 0 else "minimize"
        model.annotations = tuple([each for each in model.annotations if each.name != "goal_hierarchy"])
        model.outputs = [*model.outputs, *[Output("goal", kind_of(each), each, None) for each, _ in goals]]


class Hierarchy:
    def __init__(self, job: Run) -> None:
        self.job = job
        try:
            self.signs = [sign for _, sign in goals_of(job.model)]
        except InputError as error:
            raise job.source.located(error) from None
        self.stages: list[Run] = []

    def solutions(self) -> Generator[Solution, None, None]:
        job = self.job
        is_finite = all([each.kind is not FLOAT for each in job.model.variables])
        wants_all = job.options.all_solutions and job.options.num_solutions is None and not job.optimises
        return self.best_last() if wants_all and is_finite else self.improvements()

    def best_last(self) -> Generator[Solution, None, None]:
        """Every solution of a `satisfy` item. The best so far is held back."""
        job, count, seen = self.job, len(self.signs), set()
        self.stages.append(stage := Run(Stage(job.source, None, []), job.options, job.stop, job.warn))
        stage.on_pause = job.on_pause
        held: tuple[list[Any], tuple[Any, ...]] | None = None
        try:
            for found in stage.solutions():
                entry = [sign * each for sign, each in zip(self.signs, found.values[-count:])], found.values[:-count]
                if held is None or entry[0] > held[0]:
                    held, entry = entry, held or entry
                if entry[1] != held[1] and entry[1] not in seen:
                    seen.add(entry[1])
                    yield self.report(entry[1])
        finally:
            last = held and self.report(held[1])
        job.status = stage.status
        if last:
            yield last

    def report(self, values: tuple[Any, ...], objective: Any = None, enclosures: Any = None) -> Solution:
        job = self.job
        job.latest, job.status = Solution(values, objective, enclosures), SATISFIED
        job.solution_count += 1
        return job.latest

    def improvements(self) -> Generator[Solution, None, None]:
        """Each is better in the goal at hand. The job gets the status."""
        job, count = self.job, len(self.signs)
        best: tuple[Any, ...] = ()
        options = Options(**vars(job.options) | {"num_solutions": None})
        for number, sign in enumerate(self.signs):
            stage = Run(Stage(job.source, number, self.floors(best[: number + 1])), options, job.stop, job.warn)
            stage.on_pause = job.on_pause
            self.stages.append(stage)
            for found in stage.solutions():
                if not best or sign * found.objective > sign * best[number]:
                    best = found.values[-count:]
                    enclosures = found.enclosures and found.enclosures[:-count]
                    yield self.report(found.values[:-count], best[0] + 0, enclosures)
                    if job.solution_count == job.options.num_solutions:
                        return
            if stage.status != OPTIMAL:
                if stage.status == UNBOUNDED or (stage.status == UNSATISFIABLE and not best):
                    job.status = stage.status
                return
        job.status = OPTIMAL

    def floors(self, values: tuple[Any, ...]) -> list[Any]:
        """A float was reached only within the tolerance, so it gets that much room."""
        room = 10 * self.job.options.tolerance
        return [
            value - sign * room * max(1, abs(value)) if isinstance(value, float) else value
            for value, sign in zip(values, self.signs)
        ]

    def statistics(self) -> dict[str, Any]:
        """The objective is the first goal."""
        each = [stage.statistics() for stage in self.stages]
        totals = {name: sum([some.get(name, 0) for some in each]) for name in (*COUNTS, "initTime", "solveTime")}
        return (each[0] if each else {}) | totals | {"solutions": self.job.solution_count}
