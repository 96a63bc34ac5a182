"""A posted model with what any search of it needs: the tree, the branchers and the objective."""

from __future__ import annotations

from fzsolver.branching.brancher import Brancher, InOrder
from fzsolver.branching.random import Random
from fzsolver.common.options import Options
from fzsolver.common.type_names import TYPE_CHECKING, Any, Callable
from fzsolver.flatzinc.model import Variable
from fzsolver.intervals.infinity import INFINITY, Bound, is_finite
from fzsolver.posting.builder import Builder
from fzsolver.search import completion
from fzsolver.search.annotations import Plan
from fzsolver.search.optimize import Optimize
from fzsolver.search.outlook import Outlook
from fzsolver.search.tree import Tree

if TYPE_CHECKING:
    from fzsolver.branching.hints import Hints
    from fzsolver.reals.branchers.float_completion import FloatCompletion
    from fzsolver.reals.posting.float_part import Reals
    from fzsolver.relaxation.root import Root


class Workspace:
    def __init__(self, builder: Builder, enumerates: bool, warn: Callable[[str], None]) -> None:
        self.builder = builder
        self.model = model = builder.model
        self.options: Options = builder.options
        self.enumerates = enumerates
        self.random = Random(self.options.random_seed)
        self.tree = Tree(builder.engine, builder.exact)
        self.plan = Plan(builder, self.random, warn)
        self.reals: Reals | None = builder.reals
        self.sign = {"maximize": 1, "minimize": -1}.get(model.goal, 0)
        self.has_float_goal = self.reals is not None and self.reals.has_goal
        self.objective_offset = 0
        self.proved_bound: Bound = INFINITY
        if self.sign:
            self.tree.optimize = Optimize(builder.exact, self.objective_view())
            self.proved_bound = self.tree.root_upper(self.tree.optimize.view)
        self.first_bound = self.proved_bound
        self.windows = completion.windows(builder)
        self.cycle_breakers = completion.cycle_breakers(builder)
        self.warm_start = self.make_warm_start()
        self.completion = completion.discrete_completion(builder, self.plan, enumerates)
        self.floats = self.add_float_branchers(self.reals) if self.reals else None
        self.learning = self.options.learning
        if self.learning == "auto" and self.floats and not completion.discrete_variables(builder):
            self.learning = "off"
        elif self.learning == "off" and self.windows:
            # Only conflict analysis can tell that a failure did not depend on the window.
            self.learning = "auto"
        builder.store.explaining = self.learning != "off"
        # Every posting of the model numbers this many views and literals alike.
        self.posted_sizes = self.tree.sizes()
        # Other floats have a relaxation of their own, which changes with the box.
        self.may_relax = not enumerates and (self.reals is None or self.reals.is_rowwise)
        self.relaxed: Root | None = None
        self.outlook = Outlook(model, self.options.relaxation, builder.store.work)
        if self.reals and self.reals.is_rowwise and self.reals.has_float_leaves:
            self.relax()

    def objective_view(self) -> int:
        if self.reals and self.has_float_goal:
            return int(self.reals.link.goal_view)
        objective = self.model.objective
        view, self.objective_offset = self.builder.term(objective if isinstance(objective, Variable) else 0)
        return view ^ (self.sign < 0)

    def make_warm_start(self) -> list[Hints]:
        if not self.plan.warm_values:
            return []
        from fzsolver.branching.warm_start import hints_for

        return [hints_for(self.builder, self.plan.warm_values)]

    def add_float_branchers(self, reals: Reals) -> FloatCompletion:
        from fzsolver.reals.branchers.float_search import Rounding

        floats = completion.float_completion(self.builder, self.enumerates)
        floats.guides = self.plan.float_guides
        self.completion = [
            *([] if self.enumerates or reals.is_rowwise else [Rounding(reals)]),
            *self.completion,
            floats,
        ]
        return floats

    def is_time_to_relax(self, patience: float = 1) -> bool:
        return self.relaxed is not None or (self.may_relax and self.outlook.is_due(self.tree.store.work, patience))

    def relax(self) -> Root | None:
        """At the root. The model's linear relaxation, which the first call makes; or None if it has none."""
        if self.may_relax:
            from fzsolver.relaxation.root import relax

            self.may_relax = False
            self.relaxed = relax(
                self.builder, self.tree.optimize.view if self.sign else None, self.sign, self.random, self.first_bound
            )
            if self.relaxed is not None and self.floats is not None:
                self.floats.follow(self.relaxed.relaxation)
        return self.relaxed

    def in_order(self, *parts: Brancher) -> Brancher:
        return InOrder(
            self.builder.exact, [*self.windows, *self.cycle_breakers, *self.warm_start, *parts, *self.completion]
        )

    def demand_better_than(self, objective: Any) -> None:
        for hints in self.warm_start:
            hints.clear()
        if self.floats and self.has_float_goal:
            self.tree.optimize.demand(self.floats.demand(self.sign * objective))
        else:
            is_variable = isinstance(self.model.objective, Variable)
            self.tree.optimize.demand(1 + (self.sign * (objective - self.objective_offset) if is_variable else 0))

    def is_proved(self) -> bool:
        return self.builder.store.has_proof()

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
            from fzsolver.reals.expressions.link import cell_of, start_of

            cell = optimize.demanded if is_proved or self.is_proved() else max(optimize.demanded, best)
            return -self.sign * start_of(-min(cell, cell_of(float("inf"))))
        if not isinstance(self.model.objective, Variable):
            return self.model.objective + 0
        bound = self.sign * max(best, optimize.demanded - 1) + self.objective_offset
        return int(bound) if is_finite(bound) else float(bound)
