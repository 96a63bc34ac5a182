"""When to start the relaxation. This looks at the model only, so that a run which never starts it imports no more."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.flatzinc.model import Model, Variable

# Constraints that lose little when relaxed
TIGHT = frozenset(
    "int_lin_le int_lin_eq int_le int_lt int_eq bool_lin_le bool_lin_eq bool_clause bool_eq bool_le bool_not bool2int"
    " array_int_element array_bool_element array_var_bool_element array_var_bool_element_nonshifted array_bool_or_reif"
    " fzn_all_different_int fzsolver_circuit fzsolver_subcircuit fzsolver_inverse fzsolver_bin_packing_load"
    " fzsolver_count fzsolver_cardinality fzsolver_cardinality_between fzsolver_all_different_except"
    " int2float float_lin_le float_lin_eq float_le float_eq array_float_element".split()
)
# With a constant, these only name a literal.
NAMING = frozenset(["int_eq_reif", "int_ne_reif", "int_le_reif", "int_lt_reif"])
LEAST_TIGHT_SHARE = 0.9
FEWEST_COSTS = 8
WORK_PER_CONSTRAINT = 6000
# In multiples of the cost of a try: when the objective is a long sum, and otherwise
SUM_PATIENCE, PATIENCE = 0.5, 10


def survey(model: Model) -> tuple[bool, bool]:
    """Whether the objective is a long sum, and whether nearly every constraint has good rows."""
    tight = costs = 0
    for constraint in model.constraints:
        name, arguments = constraint.name, constraint.arguments
        if name in NAMING:
            tight += not (isinstance(arguments[0], Variable) and isinstance(arguments[1], Variable))
        elif name in TIGHT or (name == "int_lin_le_reif" and len(arguments[0]) == 1):
            tight += 1
            if name.endswith("lin_eq") and len(arguments[1]) > costs and model.objective in arguments[1]:
                costs = len(arguments[1])
    return costs > FEWEST_COSTS, tight >= LEAST_TIGHT_SHARE * len(model.constraints)


class Outlook:
    def __init__(self, model: Model, mode: str, posting_work: int) -> None:
        self.model, self.mode, self.posting_work = model, mode, posting_work
        self.findings: tuple[bool, bool] | None = (True, True) if mode == "on" else None

    def is_promising(self) -> bool:
        self.findings = self.findings or survey(self.model)
        return all(self.findings)

    def is_due(self, work: int, patience: float = 1) -> bool:
        """A promising model waits until it is plainly not trivial, and any other until it can afford a failure."""
        if self.mode != "auto" or self.model.goal == "satisfy":
            return self.mode == "on"
        if work - self.posting_work < patience * thresholds.RELAX_AFTER_WORK:
            return False
        cost = thresholds.RELAXATION_START_WORK + WORK_PER_CONSTRAINT * len(self.model.constraints) * (
            thresholds.RELAXATION_START_WORK > 0
        )
        if self.is_promising():
            return True
        return work > cost * (
            min(SUM_PATIENCE * patience, PATIENCE) if self.findings and self.findings[0] else PATIENCE
        )
