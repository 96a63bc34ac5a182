"""The order of the rewrites. The costly ones are imported only for a model that it can change."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.flatzinc.model import Constraint, Model, Variable

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop
from fzsolver.common.type_names import Callable
from fzsolver.errors import InputError
from fzsolver.flatzinc import limits
from fzsolver.flatzinc.model import SET
from fzsolver.presolve.dense import add_dense_rows
from fzsolver.presolve.duplicates import drop_duplicates

PRODUCTS = frozenset(["int_times", "int_pow", "int_pow_fixed"])
REIFIED_SUMS = frozenset(["int_lin_le_reif", "int_lin_eq_reif", "int_lin_ne_reif"])


def presolve(
    model: Model, options: Options, stop: Stop, after: Callable[[str, Model], object] = lambda step, model: None
) -> Model:
    """Returns a new model. The given one keeps its constraints, so that solutions can be checked against it.

    `after` is called with the name and the result of each step.
    """
    model = model.copy()
    wants_one = model.goal != "satisfy" or not (options.all_solutions or options.num_solutions is not None)
    halves = options.presolve != "off" and wants_one and (options.free_search or not model.annotations)
    drop_duplicates(model)
    after("dropping duplicates", model)
    if unbounded := oversized_sets(model):
        from fzsolver.presolve.set_universes import bound_sets

        bound_sets(model, unbounded)
        after("bounding sets", model)
    limit_set_members(model)
    if halves and has_any(model, REIFIED_SUMS):
        from fzsolver.presolve.polarity import half_reify

        half_reify(model)
        after("half reification", model)
    if has_any(model, PRODUCTS):
        from fzsolver.presolve.decomposition import rewrite_polynomials

        rewrite_polynomials(model, options.arithmetic, stop)
        after("rewriting polynomials", model)
    add_dense_rows(model, options, stop)
    after("dense rows", model)
    return model


@cython.cfunc
def oversized_sets(model: Model) -> list[Variable]:
    variable: Variable
    found = []
    for variable in model.variables:
        if variable.kind is SET and variable.domain.size > limits.SET_MEMBERS:
            found.append(variable)
    return found


def limit_set_members(model: Model) -> None:
    """Each possible member becomes a literal."""
    variable: Variable
    total, most = 0, limits.SET_MEMBERS_IN_ALL
    for variable in model.variables:
        if variable.kind is SET:
            total += variable.domain.size
            if total > most:
                raise InputError(f"with '{variable.name}', the set variables have more than {most:,} possible members")


@cython.cfunc
def has_any(model: Model, names: frozenset[str]) -> cython.bint:
    constraint: Constraint
    for constraint in model.constraints:
        if constraint.name in names:
            return True
    return False
