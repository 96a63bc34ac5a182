"""Turns a warm start's values into hints."""

from __future__ import annotations

from fzsolver.branching.hints import Hints
from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import FLOAT, SET, Variable
from fzsolver.posting.builder import Builder


def hints_for(builder: Builder, values: list[tuple[Variable, Any]]) -> Hints:
    hints = Hints(builder.exact)
    for variable, value in values:
        if variable.kind is SET:
            from fzsolver.posting.sets import members

            for member, literal in members(builder, variable).items():
                hints.add_literal(literal ^ (member not in value))
        elif variable.kind is FLOAT or not builder.lower(variable) <= value <= builder.upper(variable):
            continue
        elif builder.is_binary(variable) or builder.is_wide(variable):
            hints.add_literal(builder.at_least(variable, value))
            hints.add_literal(builder.at_least(variable, value + 1) ^ 1)
        else:
            view, offset = builder.term(variable)
            hints.add_value(view, value - offset)
    return hints
