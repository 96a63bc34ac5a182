"""Searches a posted model: runs a strategy, and acts on each solution."""

from __future__ import annotations

from fzsolver.common.type_names import TYPE_CHECKING, Callable, Generator
from fzsolver.flatzinc.model import Model
from fzsolver.posting.builder import Builder
from fzsolver.search.projection import Projection, enclose, read
from fzsolver.search.solution import Solution
from fzsolver.search.tree import EXHAUSTED, SOLUTION
from fzsolver.search.workspace import Workspace

if TYPE_CHECKING:
    from fzsolver.tactics.scheduler import FreeSearch


def has_own_restarts(model: Model) -> bool:
    return any([each.name != "fzn_assume" for each in model.hooks])


class Driver(Workspace):
    def __init__(self, builder: Builder, enumerates: bool, warn: Callable[[str], None]) -> None:
        super().__init__(builder, enumerates, warn)
        self.printed = tuple([output.value for output in self.model.outputs])
        self.projection = Projection(builder, self.model.output_variables()) if enumerates else None
        self.free_search: FreeSearch | None = None
        # Whether the model's `complete()` has ended the search
        self.is_called_complete = False
        # Factors on the shares of free search's tactics, by which parallel workers differ
        self.emphasis: dict[str, float] = {}
        # Called while the store holds a solution
        self.on_solution: Callable[[], None] = lambda: None
        # Called between the turns of free search, where clauses may be added
        self.at_root: Callable[[], None] = lambda: None

    def has_solution_waiting(self) -> bool:
        return False

    def holder(self) -> Workspace | None:
        return self

    def steps(self, is_free: bool = False) -> Generator[Solution | None, None, None]:
        """Yields each solution while the store holds it, and None at each pause."""
        # Restarts would cut short the long proofs that floats need.
        is_free = (
            is_free
            or self.options.free_search
            or not (self.plan.branchers or (self.reals and not self.reals.is_rowwise))
        )
        # Under an integer annotation, each solution of a mixed model might gain only a sliver.
        is_free = is_free or (
            self.reals is not None and self.sign != 0 and (self.reals.is_rowwise or bool(self.plan.branchers))
        )
        if has_own_restarts(self.model):
            yield from self.follow_own_restarts()
            return
        if self.learning != "off" and not self.enumerates and (is_free or self.plan.neighbourhood):
            from fzsolver.tactics.scheduler import FreeSearch

            self.free_search = FreeSearch(self, not is_free, self.emphasis, self.at_root)
            outcomes = self.free_search.run()
        else:
            from fzsolver.search.following import follow_plan

            outcomes = follow_plan(self, may_restart=True)
        for outcome in outcomes:
            if self.sign:
                self.root_bound()
            if outcome == EXHAUSTED:
                return
            if outcome == SOLUTION:
                yield self.take_solution()
                self.move_on()
            else:
                yield None

    def follow_own_restarts(self) -> Generator[Solution | None, None, None]:
        from fzsolver.search.on_restart import OnRestart

        search, seen = OnRestart(self), set()
        for outcome in search.run():
            solution = self.take_solution() if outcome == SOLUTION else None
            yield None if solution is None or solution.values in seen else solution
            if solution is not None and self.sign:
                self.move_on()
            elif solution is not None:
                seen.add(solution.values)
        self.is_called_complete = search.is_complete

    def take_solution(self) -> Solution | None:
        """The solution in the store, unless it has come before."""
        if self.floats is not None and self.floats.is_repeat:
            return None
        values = read(self.builder, self.printed)
        if self.projection is not None and not self.projection.is_new(values):
            return None
        self.on_solution()
        is_proved = self.reals is not None and self.reals.enclosures is not None
        objective = read(self.builder, self.model.objective) + 0 if self.sign else None
        return Solution(values, objective, enclose(self.builder, self.printed) if is_proved else None)

    def move_on(self) -> None:
        if self.sign:
            self.demand_better_than(read(self.builder, self.model.objective))
        elif self.projection is not None and not (self.floats and self.floats.keeps_box):
            self.projection.move_on(self.tree)

    def has_continuum(self) -> bool:
        return self.floats is not None and bool(self.floats.abandoned)

    def counts(self) -> dict[str, int]:
        """The statistics that add up over processes."""
        tree = self.tree
        counts = {"nodes": tree.nodes, "failures": tree.failures, "restarts": tree.restarts, "nogoods": tree.learnt}
        counts["propagations"] = tree.engine.propagations
        counts |= self.relaxed.counts() if self.relaxed else {}
        if self.reals and (solves := self.reals.relaxation.program.solves):
            counts["lpSolves"] = counts.get("lpSolves", 0) + solves
            counts["lpIterations"] = counts.get("lpIterations", 0) + self.reals.relaxation.program.iterations()
        return counts | ({"boxes": self.floats.boxes} if self.floats else {})
