"""Polynomials over a model's variables, as dictionaries from power products to coefficients."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import Variable
from fzsolver.intervals.wide import Interval, power, product

# Variables with their exponents, in the model's order. The empty one is the constant term.
PowerProduct = tuple[tuple[Variable, int], ...]
Polynomial = dict[PowerProduct, int]


def atom(operand: Any) -> Polynomial:
    if isinstance(operand, Variable):
        return {((operand, 1),): 1}
    return {(): operand} if operand else {}


def weighted_sum(parts: list[tuple[int, Polynomial]]) -> Polynomial:
    total: Polynomial = {}
    for weight, part in parts:
        for powers, coefficient in part.items():
            total[powers] = total.get(powers, 0) + weight * coefficient
    return {powers: coefficient for powers, coefficient in total.items() if coefficient}


def multiply(first: Polynomial, second: Polynomial) -> Polynomial:
    return weighted_sum([(a * b, {merge(x, y): 1}) for x, a in first.items() for y, b in second.items()])


def merge(first: PowerProduct, second: PowerProduct) -> PowerProduct:
    exponents = dict(first)
    for variable, exponent in second:
        exponents[variable] = exponents.get(variable, 0) + exponent
    return tuple(sorted(exponents.items(), key=lambda item: item[0].index))


def degree(powers: PowerProduct) -> int:
    return sum([exponent for _, exponent in powers])


def span_of(powers: PowerProduct) -> Interval:
    span = (1, 1)
    for variable, exponent in powers:
        span = product(span, power((variable.domain.low, variable.domain.high), exponent))
    return span


def span_of_polynomial(polynomial: Polynomial) -> Interval:
    spans = [product((coefficient, coefficient), span_of(powers)) for powers, coefficient in polynomial.items()]
    return sum([low for low, _ in spans]), sum([high for _, high in spans])
