"""The API's assumptions, as a `fzn_assume` on Booleans that bear the names of the assumed variables."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from fzsolver.errors import FzsolverError
from fzsolver.flatzinc.assembler import kind_of
from fzsolver.flatzinc.model import BOOL, BOTH_BOOLEANS, FLOAT, INT, SET, Constraint, Model, Ranges, element_names
from fzsolver.flatzinc.reader import Edited, Source

EQUALITIES = {BOOL: "bool_eq_imp", INT: "int_eq_imp", FLOAT: "float_eq_imp", SET: "set_eq_imp"}


def as_constant(name: str, value: Any) -> Any:
    if isinstance(value, set | frozenset) and all([type(each) is int for each in value]):
        return Ranges.of(value)
    if not isinstance(value, int | float) or value != value:
        raise FzsolverError(f"the assumption on '{name}' must be a bool, a number or a set of integers, not {value!r}")
    return value


class Assuming(Edited):
    def __init__(self, source: Source, assumptions: Any) -> None:
        super().__init__(source)
        if not isinstance(assumptions, Mapping):
            raise FzsolverError("assumptions must map names to values, as in {'x': 3, 'open[2]': True}")
        self.values = {name: as_constant(name, value) for name, value in assumptions.items()}

    def edit(self, model: Model) -> None:
        operands: dict[str, Any] = {each.name: each for each in model.variables}
        operands.update([pair for output in model.outputs for pair in element_names(output)])
        switches = []
        for name, value in self.values.items():
            if name not in operands:
                raise FzsolverError(f"there is no variable '{name}' to make an assumption on")
            kind = kind_of(operands[name])
            if kind_of(value) is not kind and (kind, kind_of(value)) != (FLOAT, INT):
                raise FzsolverError(f"'{name}' has the type {kind}, but is assumed to be {value!r}")
            switches.append(model.add_variable(name, BOOL, BOTH_BOOLEANS))
            model.constraints.append(Constraint(EQUALITIES[kind], (operands[name], value, switches[-1])))
        model.constraints.append(Constraint("fzn_assume", (tuple(switches),)))
