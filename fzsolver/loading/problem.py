"""Posts a whole model."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.common.stop import Stop
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.flatzinc.model import Constraint, Model, Ranges, Variable
from cython.cimports.fzsolver.intervals.machine import DEBUG_BUILD, NARROW_LIMIT
from cython.cimports.fzsolver.posting.builder import Builder

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import FLOAT, INT, SET, variables_in
from fzsolver.intervals.infinity import is_finite
from fzsolver.loading.aliases import absorb_aliases
from fzsolver.loading.predicates import Predicates

IS_DEBUG_BUILD = bool(DEBUG_BUILD)


# Without bounds these are posted pair by pair, and they bound nothing.
SPREADING = frozenset(
    "fzn_all_different_int fzsolver_all_different_except fzsolver_cumulative fzsolver_disjunctive"
    " fzsolver_diffn".split()
)


class Endless(Exception):
    """These variables have no bounds, and the others follow from them."""

    def __init__(self, variables: list[Variable]) -> None:
        self.variables = variables


def post_model(model: Model, options: Any, stop: Stop, refuses_endless: bool = False) -> Builder:
    """Raises Inconsistent if posting alone shows that there is no solution."""
    wide = narrow_domains(model, options, stop)
    endless = [each for each in wide if refuses_endless and not (each.auxiliary or is_finite(each.domain.size))]
    if endless:
        raise Endless([each for each in endless if not each.defined] or endless)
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


def narrow_domains(model: Model, options: Any, stop: Stop) -> list[Variable]:
    """Most wide variables have bounds that follow from their constraints, and can then use machine integers.

    To find them, those constraints are propagated on an engine of their own. Returns the variables that were wide.
    """
    wide = [variable for variable in model.variables if is_wide(variable) and variable not in model.eliminated]
    if not wide:
        return wide
    members, part = set(wide), model.copy()
    touching = {id(each) for each in model.constraints if not members.isdisjoint(variables_in(each.arguments))}
    with_floats = any(["float" in each.name and id(each) in touching for each in model.constraints])
    part.constraints = [
        each
        for each in model.constraints
        if (id(each) in touching and each.name not in SPREADING) or (with_floats and "float" in each.name)
    ]
    for _ in range(2):
        trial = post_constraints(part, options, stop, with_floats)
        for variable in wide:
            variable.domain &= Ranges.between(trial.lower(variable), trial.upper(variable))
        if not bound_factors(part.constraints):
            break
    return wide


def bound_factors(constraints: list[Constraint]) -> bool:
    """No factor of a product that cannot be zero is larger than it. Intervals lose that when they span zero."""
    has_bounded = False
    reaches: dict[Any, Any] = {}
    for constraint in reversed(constraints):
        if constraint.name in ("product", "int_times", "int_pow_fixed"):
            *factors, result = constraint.arguments
            domain = result.domain if isinstance(result, Variable) else Ranges.between(result, result)
            if domain and 0 not in domain and is_finite(domain.size):
                reaches[result] = max(-domain.low, domain.high)
            if result in reaches and (constraint.name != "int_pow_fixed" or factors[1] > 0):
                for factor in variables_in(tuple(factors)):
                    has_bounded |= bool(factor.domain) and not is_finite(factor.domain.size)
                    reaches[factor] = reaches[result]
                    factor.domain &= Ranges.between(-reaches[result], reaches[result])
    return has_bounded
