"""What is known of one run of one solver on one instance."""

import math
from dataclasses import dataclass
from typing import Literal

Objective = int | float
Goal = Literal["satisfy", "minimize", "maximize", "unknown"]
Status = Literal["optimal", "unsatisfiable", "satisfied", "unknown", "error"]
Check = Literal["valid", "invalid", "unchecked"]

FLOAT_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Solution:
    seconds: float
    objective: Objective | None
    check: Check


@dataclass(frozen=True)
class Setup:
    """Everything that a run was given."""

    instance: str
    digest: str
    solver: str
    solver_version: str
    solver_arguments: tuple[str, ...]
    search_class: str
    class_arguments: tuple[str, ...]
    time_limit: float

    @property
    def key(self) -> tuple[str, str, str]:
        return self.instance, self.search_class, self.solver


@dataclass(frozen=True)
class Result:
    setup: Setup
    goal: Goal
    status: Status
    seconds: float
    solutions: tuple[Solution, ...]
    notes: tuple[str, ...]

    @property
    def objective(self) -> Objective | None:
        objectives = [solution.objective for solution in self.solutions if solution.objective is not None]
        return (max if self.goal == "maximize" else min)(objectives) if objectives else None

    @property
    def answered(self) -> bool:
        return self.status in ("optimal", "unsatisfiable", "satisfied")

    @property
    def finished(self) -> bool:
        """Whether nothing was left to find or prove."""
        return self.status in ("optimal", "unsatisfiable") or (self.status == "satisfied" and self.goal == "satisfy")


def is_better(goal: Goal, one: Objective | None, other: Objective | None) -> bool:
    if one is None or other is None:
        return False
    if isinstance(one, float) or isinstance(other, float):
        if math.isclose(one, other, rel_tol=FLOAT_TOLERANCE, abs_tol=FLOAT_TOLERANCE):
            return False
    return one > other if goal == "maximize" else one < other
