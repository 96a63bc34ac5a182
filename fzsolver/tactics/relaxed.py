"""Branch and bound on the linear relaxation, as a tactic of free search for integer models that are mostly linear.

It searches a twin of the model, whose objective is also a float. That brings in the certified relaxation, and keeps its
cost away from the other tactics. The twin takes the best objective so far, and gives back its solutions and its bound.
"""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any, Generator, Iterator
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import FLOAT, Constraint, Model, Ranges, Variable
from fzsolver.search.following import follow_plan
from fzsolver.search.projection import read
from fzsolver.search.tree import PAUSED, SOLUTION
from fzsolver.search.workspace import Workspace
from fzsolver.tactics.tactic import Arena
from fzsolver.tactics.twin import TwinTactic

LINEAR = ("int_lin_le", "int_lin_eq", "int_le", "int_eq", "bool2int")
LEAST_LINEAR_SHARE = 0.9
MOST_ENTRIES = 10_000
LARGEST_OBJECTIVE = 2**50
SHARE, LEAST_SHARE = 0.6, 0.1


class RelaxedTactic(TwinTactic):
    name = "relaxation"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.start = self.tree.store.work + thresholds.RELAX_AFTER_WORK / arena.emphasis.get(self.name, 1)
        self.twin: Workspace | None = None
        self.steps: Iterator[int] = iter(())
        self.turns = 0

    def share(self) -> float:
        is_due = self.is_possible and self.tree.store.work > self.start
        return max(LEAST_SHARE, SHARE / (1 + self.turns / 50)) if is_due else 0

    def take_turn(self) -> Generator[int, None, int]:
        twin, builder = self.twin, self.arena.builder
        if twin is None:
            self.is_possible = self.make_twin()
            return PAUSED
        self.turns += 1
        if self.has_solution():
            twin.demand_better_than(twin.sign * (self.tree.optimize.demanded - 1) + self.offset())
        outcome = next(self.steps)
        self.charge(twin)
        if twin.tree.store.incomplete:
            self.is_possible = False
        elif outcome == SOLUTION:
            twin.demand_better_than(read(twin.builder, builder.model.objective))
            return (yield from self.adopt(twin))
        elif twin.is_proved():
            self.is_possible = False
            self.limit_objective(twin, twin.tree.optimize.demanded - 1)
        else:
            self.limit_objective(twin, max(twin.root_bound(), twin.tree.optimize.demanded - 1))
        return PAUSED

    def offset(self) -> int:
        return self.arena.builder.term(self.arena.builder.model.objective)[1]

    def make_twin(self) -> bool:
        """Returns whether its bound is better than the one that search has reached without it."""
        builder, model = self.arena.builder, self.fresh_model()
        objective = model.objective
        if model.eliminated or not is_mostly_linear(model):
            return False
        span = float(-LARGEST_OBJECTIVE), float(LARGEST_OBJECTIVE)
        if not span[0] < builder.lower(objective) <= builder.upper(objective) < span[1]:
            return False
        mirror = model.add_auxiliary(FLOAT, Ranges.between(*span))
        model.constraints.append(Constraint("int2float", (objective, mirror)))
        model.annotations = ()
        self.twin = twin = self.post_twin(model)
        if twin is None:
            return False
        self.steps = follow_plan(twin, may_restart=True)
        reached = max(self.tree.root_upper(self.tree.optimize.view), self.tree.optimize.demanded - 1)
        return bool(twin.sign * twin.objective_bound() < reached + twin.sign * self.offset())

    def limit_objective(self, twin: Workspace, best: Any) -> None:
        """`best` bounds the view that the twin maximises."""
        builder, sign = self.arena.builder, self.arena.sign
        builder.require(best != -float("inf"))
        value = sign * best + twin.objective_offset
        builder.implies(TRUE, builder.at_least(builder.model.objective, value + (sign > 0)) ^ (sign > 0))


def is_mostly_linear(model: Model) -> bool:
    rows = [each for each in model.constraints if each.name in LINEAR]
    entries = sum([len(each.arguments[0]) if "_lin_" in each.name else 2 for each in rows])
    is_linear = len(rows) >= LEAST_LINEAR_SHARE * len(model.constraints)
    return is_linear and entries <= MOST_ENTRIES and isinstance(model.objective, Variable)
