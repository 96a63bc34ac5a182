"""Decides which elimination each subsystem gets, and which of its rows are worth posting."""

from __future__ import annotations

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop
from fzsolver.flatzinc.model import Constraint, Model
from fzsolver.presolve.dense.budget import Budget
from fzsolver.presolve.dense.collector import Collector
from fzsolver.presolve.dense.rounding import Enclosure
from fzsolver.presolve.dense.search_order import SearchOrder
from fzsolver.presolve.dense.system import System, length

# For the whole model. A unit is about one operation on a small coefficient.
AUTOMATIC_WORK = 200_000
# Where one subsystem is most of the model, search has little else to go on, so more work is worth risking.
WORK_WHEN_DOMINANT = 6_000_000
WORK_ON_REQUEST = 400_000_000
# The pool's work grows with the fourth power of the width, so it has a limit of its own for each subsystem.
POOL_WORK = 20_000_000


class Strategy:
    """Each method imports its own elimination, so that a run loads only what it uses."""

    def __init__(self, model: Model, options: Options, stop: Stop) -> None:
        self.model = model
        self.mode: str = options.dense
        self.form: str = options.dense_rows
        self.order = SearchOrder(model)
        self.budget = Budget(AUTOMATIC_WORK if self.mode == self.form == "auto" else WORK_ON_REQUEST, stop)

    def derive(self, of_equations: list[list[Constraint]], of_inequalities: list[list[Constraint]]) -> list[Constraint]:
        plan = {
            "auto": [(of_equations, [self.add_gauss]), (of_inequalities, [self.add_guided])],
            "gauss": [(of_equations, [self.add_gauss])],
            "fourier": [(of_inequalities, [self.add_pool])],
            "all": [(of_equations, [self.add_gauss]), (of_inequalities, [self.add_pool, self.add_guided])],
        }[self.mode]
        if 2 * max(map(len, of_equations + of_inequalities)) > len(self.model.constraints):
            self.budget.left = max(self.budget.left, WORK_WHEN_DOMINANT)
        derived: list[Constraint] = []
        for subsystems, steps in plan:
            for constraints in subsystems:
                system = System(constraints, self.order.rank)
                if not self.budget.spend(500 + 10 * len(constraints) * (system.width + 10)):
                    return derived
                collector = Collector(system, self.form)
                for step in steps if system.width else []:
                    step(system, collector)
                derived += collector.constraints
        return derived

    def add_gauss(self, system: System, collector: Collector) -> None:
        from fzsolver.presolve.dense.exact_gauss import SMALL_BITS, expected_bits

        if self.mode == "auto":
            collector.longest = longest_useful_row(system)
        # Intervals are of no use on unbounded variables.
        prefers_exact = expected_bits(system) <= SMALL_BITS or None in system.lows or None in system.highs
        if self.form == "exact" or (self.form == "auto" and prefers_exact):
            self.add_exact_gauss(system, collector)
        else:
            self.add_interval_gauss(system, collector)

    def add_exact_gauss(self, system: System, collector: Collector) -> None:
        from fzsolver.presolve.dense.exact_gauss import has_integer_solution, reduce_exactly

        reduction = reduce_exactly(system, self.budget)
        if reduction is None:
            return
        if not has_integer_solution(reduction, self.budget):
            collector.add_conflict()
            return
        for row in reduction.pivots.values():
            collector.add_equation(row)
        for row in reduction.inequalities:
            collector.add_inequality(row)

    def add_interval_gauss(self, system: System, collector: Collector) -> None:
        from fzsolver.presolve.dense.interval_gauss import precondition

        useful, leftovers = precondition(system, self.form == "auto", self.budget)
        if any(Enclosure.of_intervals(row).is_violated(system) for row in leftovers):
            collector.add_conflict()
            return
        for row in useful:
            self.budget.spend(30 * system.width)
            collector.add_enclosure(Enclosure.of_intervals(row))

    def add_pool(self, system: System, collector: Collector) -> None:
        from fzsolver.presolve.dense.fourier import Pool

        exact = self.form in ("auto", "exact")
        budget = Budget(POOL_WORK, self.budget.stop)
        for row in Pool(system, exact).stabilise(budget):
            if exact:
                collector.add_inequality(row)
            else:
                collector.add_enclosure(Enclosure.of_intervals(row))
        self.budget.spend(POOL_WORK - budget.left)

    def add_guided(self, system: System, collector: Collector) -> None:
        from fzsolver.presolve.dense.guided_fourier import Descent

        signs = [-1 if variable in self.order.descending else 1 for variable in system.variables]
        descent = Descent(system, signs, self.budget)
        if self.model.objective in system.columns:
            descent.bound(system.columns[self.model.objective], 1 if self.model.goal == "minimize" else -1)
        descent.descend()
        for row in descent.rows:
            self.budget.spend(30 * system.width)
            collector.add_inequality(row)


def longest_useful_row(system: System) -> float:
    """A row much longer than those it came from wakes often and prunes late.

    Sparse rows of unit weights are flows and counts. Their sums add little, unless they fix or pair variables.
    """
    lengths = list(map(length, system.equations))
    has_unit_weights = all(set(row[:-1]) <= {-1, 0, 1} for row in system.equations)
    if has_unit_weights and 4 * sum(lengths) < len(lengths) * system.width:
        return 2
    return 1.5 * max(lengths)
