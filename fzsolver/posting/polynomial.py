"""Whole polynomials and monomials, for the first and second approaches to arithmetic."""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import Variable
from fzsolver.posting.builder import Builder
from fzsolver.posting.hierarchy import add_definition
from fzsolver.propagators.arithmetic.polynomial import PolynomialRules
from fzsolver.propagators.arithmetic.rules import BACKWARD, FORWARD


def on_views(builder: Builder, monomials: Any) -> list[tuple[int, tuple[tuple[int, int], ...]]]:
    return [
        (coefficient, tuple([(builder.view(variable), exponent) for variable, exponent in powers]))
        for coefficient, powers in monomials
    ]


def polynomial(builder: Builder, monomials: Any, total: int, is_equation: bool, simplifies: bool) -> None:
    terms = on_views(builder, monomials)
    for term, (_, powers) in enumerate(terms):
        for factor in range(len(powers)):
            builder.add(PolynomialRules(builder.exact, terms, total, is_equation, simplifies, [(term, factor)]))


def monomial(builder: Builder, powers: Any, result: Variable) -> None:
    terms = on_views(builder, [(1, powers), (-1, ((result, 1),))])

    def make(rules: int) -> PolynomialRules:
        targets = [(1, 0)] * bool(rules & FORWARD) + [(0, at) for at in range(len(powers)) if rules & BACKWARD]
        return PolynomialRules(builder.exact, terms, 0, True, False, targets)

    add_definition(builder, result, powers, make)
