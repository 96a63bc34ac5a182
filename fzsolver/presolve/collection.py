"""Takes common factors out of a polynomial, by Horner's rule: `3*x*n^3 - y*n^3 + z*n` becomes `((3*x - y)*n^2 + z)*n`.

Each variable then occurs less often, which is tighter and cheaper. For a number in a variable base, the brackets are
its carries.
"""

from __future__ import annotations

from fzsolver.common.stop import Stop
from fzsolver.flatzinc.model import INT, Model, Ranges, Variable
from fzsolver.intervals.infinity import is_finite
from fzsolver.presolve.polynomial import Polynomial, PowerProduct, atom, degree, merge, span_of_polynomial, weighted_sum

# The products of a quadratic are better left apart, where the linear relaxation can bound each.
LEAST_DEGREE = 3
# Each bracket takes a pass over the terms.
MOST_TERMS = 200


def collect_factors(
    model: Model, polynomials: list[tuple[Polynomial, bool]], stop: Stop
) -> list[tuple[Polynomial, bool]]:
    """Each is `= 0` if its flag is set, and otherwise `<= 0`. The brackets' definitions are added."""
    result: list[tuple[Polynomial, bool]] = []
    for polynomial, is_equation in polynomials:
        stop.check()
        if is_worth_factoring(polynomial):
            polynomial = nested(model, polynomial, result)
        result.append((polynomial, is_equation))
    return result


def is_worth_factoring(polynomial: Polynomial) -> bool:
    if len(polynomial) > MOST_TERMS or max(map(degree, polynomial), default=0) < LEAST_DEGREE:
        return False
    return all([is_finite(variable.domain.size) for powers in polynomial for variable, _ in powers])


def commonest_factor(polynomial: Polynomial) -> tuple[Variable, int] | None:
    exponents: dict[Variable, list[int]] = {}
    for powers in polynomial:
        for variable, exponent in powers:
            exponents.setdefault(variable, []).append(exponent)
    # A product with a Boolean is cheap as it is, and across zero an even power is tighter than its factors.
    candidates = [
        variable
        for variable, each in exponents.items()
        if len(each) > 1 and variable.domain.size > 2 and (variable.domain.low >= 0 or min(each) == max(each))
    ]
    # Variables that are declared early tend to be fixed early, which makes a bracket of them a constant.
    best = max(candidates, key=lambda variable: (len(exponents[variable]), variable.index), default=None)
    return None if best is None else (best, min(exponents[best]))


def nested(model: Model, polynomial: Polynomial, definitions: list[tuple[Polynomial, bool]]) -> Polynomial:
    rest, products = dict(polynomial), {}
    while (factor := commonest_factor(rest)) is not None:
        multiples = [powers for powers in rest if factor[0] in dict(powers)]
        bracket = nested(model, {divided(powers, *factor): rest.pop(powers) for powers in multiples}, definitions)
        name = model.add_auxiliary(INT, Ranges.between(*span_of_polynomial(bracket)))
        definitions.append((weighted_sum([(1, bracket), (-1, atom(name))]), True))
        products[merge((factor,), ((name, 1),))] = 1
    return rest | products


def divided(powers: PowerProduct, variable: Variable, exponent: int) -> PowerProduct:
    return tuple([each for each in merge(powers, ((variable, -exponent),)) if each[1]])
