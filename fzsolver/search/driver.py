"""Searches a posted model: assembles the branchers, runs a strategy, and acts on each solution."""

from __future__ import annotations

from fzsolver import thresholds
from fzsolver.flatzinc.model import Variable
from fzsolver.hints import Any, Callable, Iterator
from fzsolver.intervals.infinity import is_finite
from fzsolver.posting.builder import Builder
from fzsolver.search import completion
from fzsolver.search.annotations import Plan
from fzsolver.search.brancher import Brancher, InOrder
from fzsolver.search.optimize import Optimize
from fzsolver.search.payoff import Payoff
from fzsolver.search.projection import Projection, enclose, read
from fzsolver.search.random import Random
from fzsolver.search.solution import Solution
from fzsolver.search.tree import EXHAUSTED, PAUSED, SOLUTION, SUBTREE, Tree


class Driver:
    def __init__(self, builder: Builder, enumerates: bool, warn: Callable[[str], None]) -> None:
        self.builder = builder
        self.model = model = builder.model
        self.options = builder.options
        self.enumerates = enumerates
        self.random = Random(self.options.random_seed)
        self.tree = Tree(builder.engine, builder.exact)
        self.plan = Plan(builder, self.random, warn)
        self.printed = tuple([output.value for output in model.outputs])
        self.projection = Projection(builder, model.output_variables()) if enumerates else None
        self.sign = {"maximize": 1, "minimize": -1}.get(model.goal, 0)
        self.has_float_goal = builder.reals is not None and builder.reals.has_goal
        self.objective_offset = 0
        if self.sign:
            self.tree.optimize = Optimize(builder.exact, self.objective_view())
            self.proved_bound: Any = self.tree.root_upper(self.tree.optimize.view)
        self.windows = completion.windows(builder)
        self.cycle_breakers = completion.cycle_breakers(builder)
        self.warm_start = self.make_warm_start()
        self.completion = completion.discrete_completion(builder, self.plan, enumerates)
        self.floats: Any = self.add_float_branchers() if builder.reals else None
        self.learning = self.options.learning
        if self.learning == "auto" and self.floats and not completion.discrete_variables(builder):
            self.learning = "off"
        elif self.learning == "off" and self.windows:
            # Only conflict analysis can tell that a failure did not depend on the window.
            self.learning = "auto"
        builder.store.explaining = self.learning != "off"
        # Every posting of the model numbers this many views and literals alike.
        self.posted_sizes = self.tree.sizes()
        self.free_search: Any = None
        # Factors on the shares of free search's tactics, by which parallel workers differ
        self.emphasis: dict[str, float] = {}
        # Called while the store holds a solution, and whenever search pauses, which it does every few milliseconds
        self.on_solution: Callable[[], None] = lambda: None
        self.on_pause: Callable[[], None] = lambda: None
        # Called between the turns of free search, where clauses may be added
        self.at_root: Callable[[], None] = lambda: None

    def objective_view(self) -> int:
        if self.has_float_goal:
            return int(self.builder.reals.link.goal_view)
        objective = self.model.objective
        view, self.objective_offset = self.builder.term(objective if isinstance(objective, Variable) else 0)
        return view ^ (self.sign < 0)

    def make_warm_start(self) -> list[Any]:
        if not self.plan.warm_values:
            return []
        from fzsolver.search.warm_start import hints_for

        return [hints_for(self.builder, self.plan.warm_values)]

    def add_float_branchers(self) -> Any:
        from fzsolver.search.float_search import Rounding

        floats = completion.float_completion(self.builder, self.enumerates)
        self.completion = [*([] if self.enumerates else [Rounding(self.builder.reals)]), *self.completion, floats]
        return floats

    def in_order(self, *parts: Brancher) -> Brancher:
        return InOrder(
            self.builder.exact, [*self.windows, *self.cycle_breakers, *self.warm_start, *parts, *self.completion]
        )

    def solutions(self) -> Iterator[Solution]:
        yield from filter(None, self.steps(is_free=False))

    def steps(self, is_free: bool) -> Iterator[Solution | None]:
        """Yields each solution while the store holds it, and None at each pause."""
        # Restarts would cut short the long proofs that floats need.
        is_free = is_free or self.options.free_search or not (self.plan.branchers or self.floats)
        if self.learning != "off" and not self.enumerates and (is_free or self.plan.neighbourhood):
            from fzsolver.search.free import FreeSearch

            self.free_search = FreeSearch(self, follows_plan=not is_free)
            outcomes = self.free_search.run()
        else:
            outcomes = self.follow_plan(may_restart=True)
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
            self.on_pause()

    def take_solution(self) -> Solution | None:
        """The solution in the store, unless it has come before."""
        if self.floats is not None and self.floats.is_repeat:
            return None
        values = read(self.builder, self.printed)
        if self.projection is not None and not self.projection.is_new(values):
            return None
        self.on_solution()
        is_proved = self.floats is not None and self.builder.reals.enclosures is not None
        objective = read(self.builder, self.model.objective) + 0 if self.sign else None
        return Solution(values, objective, enclose(self.builder, self.printed) if is_proved else None)

    def move_on(self) -> None:
        if self.sign:
            self.demand_better_than(read(self.builder, self.model.objective))
        elif self.projection is not None:
            self.projection.move_on(self.tree)

    def demand_better_than(self, objective: Any) -> None:
        for hints in self.warm_start:
            hints.clear()
        if self.has_float_goal:
            self.tree.optimize.demand(self.floats.demand(self.sign * objective))
        else:
            is_variable = isinstance(self.model.objective, Variable)
            self.tree.optimize.demand(1 + (self.sign * (objective - self.objective_offset) if is_variable else 0))

    def follow_plan(self, may_restart: bool) -> Iterator[int]:
        """Yields the outcome of each stretch of search, for ever."""
        tree, limits = self.tree, self.plan.restart_limits if may_restart else None
        tree.brancher = self.in_order(*self.plan.branchers)
        # A race throws its solution away, but the float branchers remember each point that they have found.
        may_race = limits is None and not self.floats and not self.windows
        payoff = Payoff(tree, self.learning, may_race, may_restart=may_restart and not self.enumerates)
        if self.enumerates and self.builder.model.eliminated and not self.windows:
            # Clauses about the bounds of products are dear, and seldom prune an enumeration.
            payoff.start_plain()
        restart_at = next(limits) if limits else 0
        while True:
            failures = (
                min(thresholds.FAILURES_BETWEEN_PAUSES, restart_at - tree.failures)
                if restart_at
                else thresholds.FAILURES_BETWEEN_PAUSES
            )
            outcome = tree.explore(failures, thresholds.WORK_BETWEEN_PAUSES)
            if outcome == SUBTREE:
                payoff.race()
                continue
            if outcome == SOLUTION and self.enumerates:
                restart_at = 0  # a restart would lose track of which solutions have been printed
            yield outcome
            if outcome == PAUSED or self.enumerates:
                payoff.review()
            if limits and 0 < restart_at <= tree.failures:
                tree.restart()
                restart_at = tree.failures + next(limits)

    def is_proved(self) -> bool:
        return self.builder.store.has_proof()

    def has_continuum(self) -> bool:
        return bool(getattr(self.floats, "abandoned", None))

    def root_bound(self) -> Any:
        """Once part of the space has been skipped, the root's bound says nothing about that part."""
        if not self.builder.store.incomplete:
            self.proved_bound = self.tree.root_upper(self.tree.optimize.view)
        return self.proved_bound

    def objective_bound(self, is_proved: bool = False) -> Any:
        """The best objective that is not ruled out at the root. For floats it is never short of the gap."""
        optimize = self.tree.optimize
        best = self.root_bound()
        if self.has_float_goal:
            from fzsolver.reals.link import cell_of, start_of

            cell = optimize.demanded if is_proved or self.is_proved() else max(optimize.demanded, best)
            return -self.sign * start_of(-min(cell, cell_of(float("inf"))))
        if not isinstance(self.model.objective, Variable):
            return self.model.objective + 0
        bound = self.sign * max(best, optimize.demanded - 1) + self.objective_offset
        return int(bound) if is_finite(bound) else float(bound)

    def counts(self) -> dict[str, int]:
        """The statistics that add up over processes."""
        tree = self.tree
        counts = {"nodes": tree.nodes, "failures": tree.failures, "restarts": tree.restarts, "nogoods": tree.learnt}
        counts["propagations"] = tree.engine.propagations
        return counts | ({"boxes": self.floats.boxes} if self.floats else {})
