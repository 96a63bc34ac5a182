"""Half reification (Feydy, Somogyi and Stuckey, 2011): `b <-> sum` needs only `b -> sum` where b is only ever wanted.

MiniZinc would do this for a solver that declares the `_imp` predicates, but 2.6 then reuses b where it is not wanted.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.flatzinc.model import Constraint, Model, Variable
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import variables_in

HALVES = {f"int_lin_{word}_reif": f"int_lin_{word}_imp" for word in ("le", "eq", "ne")}


@cython.cfunc
def count_uses(arguments: tuple[Any, ...], uses: cython.pointer[vector[cython.int]]) -> cython.bint:
    for argument in arguments:
        if isinstance(argument, Variable):
            uses[0][cython.cast(Variable, argument).index] += 1
        elif isinstance(argument, tuple):
            count_uses(argument, uses)
    return True


def half_reify(model: Model) -> None:
    constraint: Constraint
    # By variable: its uses, other than as a positive literal of a clause
    uses: vector[cython.int] = vector[cython.int](len(model.variables))
    for constraint in model.constraints:
        is_clause = constraint.name == "bool_clause" or (
            constraint.name == "array_bool_or_reif" and constraint.arguments[1] is True
        )
        count_uses(constraint.arguments[1:] if is_clause else constraint.arguments, cython.address(uses))
    count_uses((*model.output_variables(), *variables_in((model.objective, model.annotations))), cython.address(uses))
    for index in range(len(model.constraints)):
        constraint = model.constraints[index]
        if constraint.name in HALVES and len(constraint.arguments[0]) > 1:
            result = constraint.arguments[3]
            if (
                isinstance(result, Variable)
                and result.introduced
                and uses[result.index] == 1
                and result.domain.size == 2
            ):
                model.constraints[index] = constraint.with_arguments(constraint.arguments, HALVES[constraint.name])
                model.halved.append(constraint)
