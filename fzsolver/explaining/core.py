"""The assumptions that cannot all hold."""

from __future__ import annotations

from typing import Any

from fzsolver.explaining.oracle import Oracle
from fzsolver.explaining.shrinking import Shrinking
from fzsolver.flatzinc.model import Constraint, Variable

# A core need not be minimal, so it gets a bounded effort.
MOST_EFFORT = 4


class Core:
    def __init__(self, oracle: Oracle) -> None:
        self.oracle, constraints = oracle, oracle.model.constraints
        listed = [
            each for constraint in constraints if constraint.name == "fzn_assume" for each in constraint.arguments[0]
        ]
        self.hard = [each for each in constraints if each.name != "fzn_assume"]
        self.hard.append(
            Constraint("fzn_assume", (tuple([each for each in listed if not isinstance(each, Variable)]),))
        )
        self.shrinking = Shrinking(
            [each for each in dict.fromkeys(listed) if isinstance(each, Variable)], self.conflicts
        )

    def conflicts(self, assumptions: list[Any], effort: int) -> bool | None:
        return self.oracle.is_unsatisfiable([*self.hard, Constraint("fzn_assume", (tuple(assumptions),))], effort)

    def shrink(self) -> None:
        self.shrinking.run(MOST_EFFORT)

    def names(self) -> list[str]:
        return [each.name for each in self.shrinking.members]
