"""Finds what a model says modulo two."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import Model, Variable

# The operands of these add up to an odd number, or an even one.
ODD = frozenset(["bool_not", "bool_ne", "bool_xor", "bool_eq_reif"])
EVEN = frozenset(["bool_xor_reif", "bool_ne_reif"])


def is_bit(operand: Any) -> bool:
    return not isinstance(operand, Variable) or (
        bool(operand.domain) and 0 <= operand.domain.low <= operand.domain.high <= 1
    )


def parity_rows(model: Model) -> list[tuple[Any, ...]]:
    """Each row is constants and variables within 0..1, whose sum is even."""
    rows: list[tuple[Any, ...]] = []
    remainders = {
        each.arguments[0]: each.arguments[2]
        for each in model.constraints
        if each.name == "int_mod" and each.arguments[1] == 2 and is_bit(each.arguments[2])
    }
    for constraint in model.constraints:
        name, arguments = constraint.name, constraint.arguments
        if name in ODD or name in EVEN:
            rows.append((*arguments, name in ODD))
        elif name in ("array_bool_xor", "array_bool_xor_reif"):
            rows.append((*arguments[0], *(arguments[1:] or [1])))
        elif name == "int_lin_eq":
            odd = [each for weight, each in zip(*arguments[:2]) if weight % 2]
            row = [remainders.get(each, each) for each in odd]
            # An equation on bits alone says more than its parity does.
            if row and all(map(is_bit, row)) and not all(map(is_bit, arguments[1])):
                rows.append((*row, arguments[2]))
    return rows
