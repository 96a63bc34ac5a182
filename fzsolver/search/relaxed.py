"""Branch and bound on the linear relaxation, as a tactic of free search for integer models that are mostly linear.

It searches a twin of the model, whose objective is also a float. That brings in the certified relaxation, and keeps its
cost away from the other tactics. The twin takes the best objective so far, and gives back its solutions and its bound.
"""

from __future__ import annotations

from fzsolver import thresholds
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import FLOAT, Constraint, Model, Ranges, Variable
from fzsolver.hints import TYPE_CHECKING, Any, Generator
from fzsolver.search.tree import PAUSED
from fzsolver.search.twin import TwinTactic

if TYPE_CHECKING:
    from fzsolver.search.driver import Driver

LINEAR = ("int_lin_le", "int_lin_eq", "int_le", "int_eq", "bool2int")
LEAST_LINEAR_SHARE = 0.9
MOST_ENTRIES = 10_000
LARGEST_OBJECTIVE = 2**50
SHARE, LEAST_SHARE = 0.6, 0.1


class RelaxedTactic(TwinTactic):
    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self.start = self.tree.store.work + thresholds.RELAX_AFTER_WORK / driver.emphasis.get("relaxation", 1)
        self.steps: Any = None
        self.turns = 0

    def share(self) -> float:
        share = max(LEAST_SHARE, SHARE / (1 + self.turns / 50)) * self.driver.emphasis.get("relaxation", 1)
        return share if self.is_possible and self.tree.store.work > self.start else 0

    def take_turn(self) -> Generator[int, None, int]:
        if self.twin is None:
            self.is_possible = self.make_twin()
            return PAUSED
        driver, twin = self.driver, self.twin
        self.turns += 1
        if self.has_solution():
            twin.demand_better_than(driver.sign * (self.tree.optimize.demanded - 1) + driver.objective_offset)
        solution = next(self.steps, None)
        self.charge()
        if twin.tree.store.incomplete:
            self.is_possible = False
        elif solution is not None:
            return (yield from self.adopt())
        elif twin.is_proved():
            self.is_possible = False
            self.limit_objective(twin.tree.optimize.demanded - 1)
        else:
            self.limit_objective(max(twin.root_bound(), twin.tree.optimize.demanded - 1))
        return PAUSED

    def make_twin(self) -> bool:
        """Returns whether its bound is better than the one that search has reached without it."""
        driver, model = self.driver, self.fresh_model()
        objective = model.objective
        if model.eliminated or not is_mostly_linear(model):
            return False
        span = float(-LARGEST_OBJECTIVE), float(LARGEST_OBJECTIVE)
        if not span[0] < driver.builder.lower(objective) <= driver.builder.upper(objective) < span[1]:
            return False
        mirror = model.add_auxiliary(FLOAT, Ranges.between(*span))
        model.constraints.append(Constraint("int2float", (objective, mirror)))
        model.annotations = ()
        if not self.post_twin(model):
            return False
        self.steps = self.twin.steps(is_free=False)
        return bool(driver.sign * self.twin.objective_bound() < driver.sign * driver.objective_bound())

    def limit_objective(self, best: Any) -> None:
        """`best` bounds the view that the twin maximises."""
        builder, sign = self.driver.builder, self.driver.sign
        builder.require(best != -float("inf"))
        value = sign * best + self.twin.objective_offset
        builder.implies(TRUE, builder.at_least(self.driver.model.objective, value + (sign > 0)) ^ (sign > 0))


def is_mostly_linear(model: Model) -> bool:
    rows = [each for each in model.constraints if each.name in LINEAR]
    entries = sum([len(each.arguments[0]) if "_lin_" in each.name else 2 for each in rows])
    is_linear = len(rows) >= LEAST_LINEAR_SHARE * len(model.constraints)
    return is_linear and entries <= MOST_ENTRIES and isinstance(model.objective, Variable)
