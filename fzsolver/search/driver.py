"""Searches a posted model: assembles the branchers, runs a strategy, and acts on each solution."""

from __future__ import annotations

from fzsolver.flatzinc.model import FLOAT, SET, Variable
from fzsolver.hints import Any, Callable, Iterator
from fzsolver.intervals.infinity import Bound, is_finite
from fzsolver.posting.builder import Builder
from fzsolver.search.annotations import Plan
from fzsolver.search.brancher import Brancher, InOrder, Leftovers
from fzsolver.search.optimize import Optimize
from fzsolver.search.payoff import Payoff
from fzsolver.search.projection import Projection, read
from fzsolver.search.random import Random
from fzsolver.search.tree import EXHAUSTED, SOLUTION, SUBTREE, Tree

WIDEST_TO_ENUMERATE = 1000
FAILURES_BETWEEN_REVIEWS = 200
WORK_BETWEEN_REVIEWS = 1_000_000


class Driver:
    def __init__(self, builder: Builder, enumerates: bool, warn: Callable[[str], None]) -> None:
        self.builder = builder
        self.model = builder.model
        self.variables = [each for each in self.model.variables if each not in self.model.eliminated]
        self.options = builder.options
        self.enumerates = enumerates
        self.random = Random(self.options.random_seed)
        self.tree = Tree(builder.engine, builder.exact)
        self.plan = Plan(builder, self.random, warn)
        self.printed = tuple([output.value for output in self.model.outputs])
        self.best: Any = None
        # Called whenever search pauses, which it does every few milliseconds
        self.on_pause: Callable[[], None] = lambda: None
        # Factors on the shares of free search's tactics, by which parallel workers differ
        self.emphasis: dict[str, float] = {}
        self.sign = {"maximize": 1, "minimize": -1}.get(self.model.goal, 0)
        self.has_float_goal = builder.reals is not None and builder.reals.has_goal
        self.floats = self.make_float_completion(warn) if builder.reals else None
        if self.has_float_goal:
            self.tree.optimize = Optimize(builder.exact, builder.reals.link.goal_view)
        elif self.sign:
            # A constant objective is the same whatever its type: no second solution can beat the first.
            view, self.objective_offset = builder.term(0 if isinstance(self.model.objective, float) else self.model.objective)
            self.tree.optimize = Optimize(builder.exact, view ^ (self.sign < 0))
        self.projection = Projection(builder, self.model.output_variables()) if enumerates else None
        self.windows = self.make_windows()
        self.warm_start = self.make_warm_start()
        self.completion = self.make_completion()
        self.learning = self.options.learning
        if self.learning == "auto" and builder.reals and all(each.kind is FLOAT for each in self.variables):
            self.learning = "off"
        builder.store.explaining = self.learning != "off"

    def make_float_completion(self, warn: Callable[[str], None]) -> Any:
        builder, printed = self.builder, self.model.output_variables()
        floats = [builder.reals.nodes[each] for each in printed if each.kind is FLOAT]
        if not (self.enumerates and floats):
            from fzsolver.search.float_completion import FloatCompletion

            return FloatCompletion(builder.reals, self.options)
        from fzsolver.search.roots import Roots

        discrete = tuple([each for each in printed if each.kind is not FLOAT])
        return Roots(builder.reals, self.options, floats, lambda: read(builder, discrete), warn)

    def make_windows(self) -> list[Brancher]:
        builder = self.builder
        candidates = [each for each in self.variables if builder.exact.wide_views and each.kind not in (SET, FLOAT)]
        unbounded = [each for each in candidates if not is_finite(builder.upper(each) - builder.lower(each))]
        if not unbounded:
            return []
        from fzsolver.search.wide_labelling import Windows

        chosen = [each for each in unbounded if not each.auxiliary and not (each.defined and each.introduced)]
        return [Windows(builder, [builder.view(each) for each in chosen or unbounded])]

    def make_warm_start(self) -> list[Any]:
        if not self.plan.warm_values:
            return []
        from fzsolver.search.warm_start import hints_for

        return [hints_for(self.builder, self.plan.warm_values)]

    def make_completion(self) -> list[Brancher]:
        """Branchers for what the annotation leaves open. Printed variables go first, so that none repeats."""
        searched = set(self.plan.variables)
        groups: list[list[Variable]] = [[], [], []]
        printed = set(self.model.output_variables()) if self.enumerates else set()
        for variable in self.variables:
            if variable not in searched and variable is not self.model.objective and variable.kind is not FLOAT:
                if variable in printed or not (variable.introduced or variable.defined):
                    groups[bool(printed) and variable not in printed].append(variable)
                elif self.builder.exact.wide_views and variable.kind is not SET and self.builder.is_wide(variable):
                    groups[2].append(variable)
        branchers = [brancher for group in groups[:2] for brancher in self.default_labelling(group)]
        if self.sign and isinstance(self.model.objective, Variable) and not self.has_float_goal:
            toward_best = "indomain_reverse_split" if self.sign > 0 else "indomain_split"
            branchers.append(self.plan.labelling([self.model.objective], "input_order", toward_best))
        branchers += [*self.default_labelling(groups[2]), Leftovers(self.builder.exact)]
        if self.floats is None:
            return branchers
        from fzsolver.search.float_search import Rounding

        return [*([] if self.enumerates else [Rounding(self.builder.reals)]), *branchers, self.floats]

    def default_labelling(self, variables: list[Variable]) -> list[Brancher]:
        builder = self.builder
        small, large, sets = [], [], []
        for variable in variables:
            if variable.kind is SET:
                sets.append(variable)
            elif builder.upper(variable) - builder.lower(variable) < WIDEST_TO_ENUMERATE:
                small.append(variable)
            else:
                large.append(variable)
        order = "first_fail" if len(variables) < WIDEST_TO_ENUMERATE else "input_order"
        ways = (small, order, "indomain_min"), (sets, "input_order", "indomain_min"), (large, order, "indomain_split")
        return [self.plan.labelling(*way) for way in ways if way[0]]

    def in_order(self, *parts: Brancher) -> Brancher:
        return InOrder(self.builder.exact, [*self.windows, *self.warm_start, *parts, *self.completion])

    def solutions(self) -> Iterator[tuple[Any, ...]]:
        """Yields the printed values of each solution, while the store still holds it."""
        # Restarts would cut short the long proofs that floats need.
        is_free = self.options.free_search or not (self.plan.branchers or self.floats)
        if self.learning != "off" and not self.enumerates and (is_free or self.plan.neighbourhood):
            from fzsolver.search.free import FreeSearch

            found = FreeSearch(self, follows_plan=not is_free).run()
        else:
            found = self.follow_plan()
        for _ in found:
            values = read(self.builder, self.printed)
            if self.projection is None or self.projection.is_new(values):
                if self.sign:
                    self.best = read(self.builder, self.model.objective)
                yield values
            self.move_on()

    def move_on(self) -> None:
        for hints in self.warm_start:
            hints.clear()
        if self.has_float_goal:
            self.tree.optimize.demand(self.floats.demand(self.sign * self.best))
        elif self.tree.optimize is not None:
            self.tree.optimize.demand(self.builder.exact.lower(self.tree.optimize.view) + 1)
        elif self.projection is not None:
            self.projection.move_on(self.tree)

    def follow_plan(self) -> Iterator[None]:
        tree, limits = self.tree, self.plan.restart_limits
        tree.brancher = self.in_order(*self.plan.branchers)
        payoff = Payoff(tree, self.learning, may_race=limits is None, may_restart=not self.enumerates)
        restart_at = next(limits) if limits else None
        while True:
            failures = FAILURES_BETWEEN_REVIEWS
            outcome = tree.explore(min(failures, restart_at - tree.failures) if restart_at else failures, WORK_BETWEEN_REVIEWS)
            if outcome == EXHAUSTED:
                return
            if outcome == SOLUTION:
                # A restart would lose track of which solutions have been printed.
                restart_at = None if self.enumerates else restart_at
                yield
            elif outcome == SUBTREE:
                payoff.race()
            else:
                self.on_pause()
            if outcome != SOLUTION or self.enumerates:
                payoff.review()
            if limits and restart_at and tree.failures >= restart_at:
                tree.restart()
                restart_at = tree.failures + next(limits)

    def is_proved(self) -> bool:
        return self.tree.exhausted and not self.builder.store.incomplete

    def objective_bound(self) -> Bound:
        """The best objective that is not ruled out at the root."""
        assert self.tree.optimize is not None
        if self.has_float_goal:
            from fzsolver.reals.link import start_of

            optimize = self.tree.optimize
            cell = optimize.demanded if self.is_proved() else max(optimize.demanded, self.tree.root_upper(optimize.view))
            return -self.sign * start_of(-cell)
        return self.sign * self.tree.root_upper(self.tree.optimize.view) + self.objective_offset
