"""Posts a whole model."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.common.stop import Stop
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.flatzinc.model import Model, Ranges, Variable
from cython.cimports.fzsolver.intervals.machine import DEBUG_BUILD, NARROW_LIMIT
from cython.cimports.fzsolver.posting.builder import Builder

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import FLOAT, INT, SET, variables_in
from fzsolver.loading.aliases import absorb_aliases
from fzsolver.loading.predicates import Predicates

IS_DEBUG_BUILD = bool(DEBUG_BUILD)


def post_model(model: Model, options: Any, stop: Stop) -> Builder:
    """Raises Inconsistent if posting alone shows that there is no solution."""
    narrow_domains(model, options, stop)
    builder = post_constraints(model, options, stop, True)
    variable: Variable
    for variable in model.variables:
        builder.engine.spend(10)
        if variable.kind is FLOAT or variable in model.eliminated:
            continue
        if variable.kind is SET:
            from fzsolver.posting.sets import members

            members(builder, variable)
        elif not builder.is_placed(variable):
            builder.lower(variable)
    return builder


def post_constraints(model: Model, options: Any, stop: Stop, with_floats: bool) -> Builder:
    builder = Builder(model, Engine(stop), options)
    builder.engine.accelerator = lambda engine: accelerate(builder)
    Predicates(True).post(builder, absorb_aliases(builder, model.constraints))
    if with_floats and has_floats(builder):
        from fzsolver.reals.posting.float_part import Reals

        builder.reals = Reals(builder)
    for finish in builder.finishers:
        finish()
        builder.engine.spend(100)
    builder.require(builder.engine.propagate())
    return builder


@cython.cfunc
def has_floats(builder: Builder) -> cython.bint:
    variable: Variable
    for variable in builder.model.variables:
        if variable.kind is FLOAT:
            return True
    return FLOAT in builder.shared


def accelerate(builder: Builder) -> bool:
    from fzsolver.engine.creep import sum_cycles

    return sum_cycles(builder.engine, builder.exact)


@cython.cfunc
def is_wide(variable: Variable) -> cython.bint:
    pairs = variable.domain.pairs
    return variable.kind is INT and len(pairs) > 0 and (pairs[0][0] < -NARROW_LIMIT or pairs[-1][1] > NARROW_LIMIT)


def narrow_domains(model: Model, options: Any, stop: Stop) -> None:
    """Most unbounded variables have bounds that follow from their constraints, and can then use machine integers.

    To find them, those constraints are propagated once on an engine of their own.
    """
    wide = {variable for variable in model.variables if is_wide(variable) and variable not in model.eliminated}
    if not wide:
        return
    touching = [each for each in model.constraints if not wide.isdisjoint(variables_in(each.arguments))]
    part = model.copy()
    part.constraints = touching
    if any(["float" in each.name for each in touching]):
        part.constraints = [
            each
            for each in model.constraints
            if "float" in each.name or not wide.isdisjoint(variables_in(each.arguments))
        ]
    trial = post_constraints(part, options, stop, any(["float" in each.name for each in touching]))
    for variable in sorted(wide, key=hash):
        variable.domain &= Ranges.between(trial.lower(variable), trial.upper(variable))
