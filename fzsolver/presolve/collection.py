"""Collects the terms that share a power: `3*x*n^4 - y*n^4` becomes `(3*x - y)*n^4`, which is tighter and cheaper."""

from __future__ import annotations

from fzsolver.flatzinc.model import INT, Constraint, Model, Ranges, Variable
from fzsolver.intervals.infinity import is_finite
from fzsolver.presolve.polynomial import Polynomial, PowerProduct


def collect_powers(model: Model, polynomials: list[tuple[Polynomial, bool]]) -> list[tuple[Polynomial, bool]]:
    """A term that several polynomials have stays, since its one auxiliary variable ties them together."""
    uses: dict[PowerProduct, int] = {}
    for polynomial, _ in polynomials:
        for powers in polynomial:
            uses[powers] = uses.get(powers, 0) + 1
    return [(collected(model, polynomial, uses), is_equation) for polynomial, is_equation in polynomials]


def collected(model: Model, polynomial: Polynomial, uses: dict[PowerProduct, int]) -> Polynomial:
    groups: dict[tuple[Variable, int], dict[Variable, PowerProduct]] = {}
    for powers in polynomial:
        if len(powers) == 2 and uses[powers] == 1:
            (factor, exponent), power = sorted(powers, key=lambda each: each[1])
            if exponent == 1 < power[1] and is_finite(factor.domain.size):
                groups.setdefault(power, {})[factor] = powers
    result = dict(polynomial)
    for power, terms in groups.items():
        if len(terms) > 1:
            total = new_sum(model, {factor: result.pop(powers) for factor, powers in terms.items()})
            result[power, (total, 1)] = 1  # in order, since the sum is the newest variable
    return result


def new_sum(model: Model, weights: dict[Variable, int]) -> Variable:
    ends = [(weight * each.domain.low, weight * each.domain.high) for each, weight in weights.items()]
    total = model.add_auxiliary(INT, Ranges.between(sum(map(min, ends)), sum(map(max, ends))))
    model.constraints.append(Constraint("int_lin_eq", ((*weights.values(), -1), (*weights, total), 0)))
    return total
