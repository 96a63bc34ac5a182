"""Builds the DAG: equal subexpressions become one node, and nested sums and products become n-ary ones."""

from __future__ import annotations

import sys
from math import isinf, ulp

import cython
from cython.cimports.fzsolver.intervals.real import (
    CONSTANT,
    INTEGER_POWER,
    LEAF,
    PRODUCT,
    SUM,
    Interval,
    plus,
    quotient,
    times,
)

from fzsolver.common.type_names import Any

Pair = tuple[float, float]
ZERO, ONE, MINUS_ONE = (0.0, 0.0), (1.0, 1.0), (-1.0, -1.0)
# MiniZinc writes 16 digits, which is off by up to 5e-16 of the value; the rest allows for its own arithmetic.
ROUNDING_SLACK = 1e-15
LARGEST = sys.float_info.max
EXACT_DIGITS = 15
LONGEST_MERGED = 2000
HIGHEST_MERGED_POWER = 1000


def literal(value: float) -> Pair:
    """The reals that a literal may stand for: itself if its decimal form is short and exact, else a few ulps more."""
    if isinf(value):
        return (LARGEST, value) if value > 0 else (value, -LARGEST)
    if value.is_integer() and abs(value) < 10**EXACT_DIGITS:
        return value, value
    numerator, denominator = value.as_integer_ratio()
    places: Any = denominator.bit_length() - 1
    if places <= 2 * EXACT_DIGITS and len(str(abs(numerator) * 5**places).strip("0")) <= EXACT_DIGITS:
        return value, value
    slack = ulp(value) * (1 + int(ROUNDING_SLACK * abs(value) / ulp(value)))
    return max(value - slack, -LARGEST), min(value + slack, LARGEST)


def add(x: Pair, y: Pair) -> Pair:
    result = plus(Interval(x[0], x[1]), Interval(y[0], y[1]))
    return result.low, result.high


def multiply(x: Pair, y: Pair) -> Pair:
    result = times(Interval(x[0], x[1]), Interval(y[0], y[1]))
    return result.low, result.high


def divide(x: Pair, y: Pair) -> Pair:
    result = quotient(Interval(x[0], x[1]), Interval(y[0], y[1]))
    return result.low, result.high


@cython.final
@cython.cclass
class Expression:
    """One that `is_shared` has several users, and stays a node of its own inside a sum or a product."""

    number = cython.declare(cython.int, visibility="readonly")
    operation = cython.declare(cython.int, visibility="readonly")
    children = cython.declare(tuple, visibility="readonly")
    weights = cython.declare(tuple, visibility="readonly")
    constant = cython.declare(tuple, visibility="readonly")
    level = cython.declare(cython.int, visibility="readonly")
    is_shared = cython.declare(cython.bint, visibility="public")

    def __init__(self, number: int, operation: int, children: Any, weights: Any, constant: Pair) -> None:
        self.number = number
        self.operation = operation
        self.children = children
        self.weights = weights
        self.constant = constant
        self.level = 1 + max([child.level for child in children], default=-1 if operation == LEAF else 0)
        self.is_shared = False

    def __hash__(self) -> int:
        return self.number


class Graph:
    def __init__(self) -> None:
        self.expressions: dict[Any, Expression] = {}
        self.leaves: list[Expression] = []

    def node(self, operation: int, children: Any = (), weights: Any = (), constant: Pair = ZERO) -> Expression:
        key = (operation, tuple(children), tuple(weights), constant)
        if key not in self.expressions:
            self.expressions[key] = Expression(len(self.expressions), *key)
        return self.expressions[key]

    def leaf(self) -> Expression:
        self.leaves.append(self.node(LEAF, constant=(len(self.leaves), len(self.leaves))))
        return self.leaves[-1]

    def constant(self, value: Pair) -> Expression:
        return self.node(CONSTANT, constant=value)

    def collect(self, terms: list[tuple[Pair, Expression]], offset: Pair) -> tuple[list[tuple[Pair, Expression]], Pair]:
        """Flattens a sum, and adds up like terms."""
        weights: dict[Expression, Pair] = {}
        term: Expression
        for weight, term in terms:
            size = len(term.children)
            is_inlined = term.operation == SUM and (size == 1 or (not term.is_shared and size < LONGEST_MERGED))
            if is_inlined or term.operation == CONSTANT:
                offset = add(offset, multiply(weight, term.constant))
                for inner, child in zip(term.weights, term.children):
                    weights[child] = add(weights.get(child, ZERO), multiply(weight, inner))
            else:
                weights[term] = add(weights[term], weight) if term in weights else weight
        return [(weights[term], term) for term in sorted(weights, key=hash) if weights[term] != ZERO], offset

    def linear(self, terms: list[tuple[Pair, Expression]], offset: Pair = ZERO) -> Expression:
        terms, offset = self.collect(terms, offset)
        return self.sum_of(terms, offset)

    def sum_of(self, terms: list[tuple[Pair, Expression]], offset: Pair = ZERO) -> Expression:
        """Of terms that have been collected."""
        if not terms:
            return self.constant(offset)
        if len(terms) == 1 and terms[0][0] == ONE and offset == ZERO:
            return terms[0][1]
        return self.node(SUM, [term for _, term in terms], [weight for weight, _ in terms], offset)

    def product(self, factors: list[Expression]) -> Expression:
        scale = ONE
        exponents: dict[Expression, int] = {}
        for factor in factors:
            if factor.operation == CONSTANT:
                scale = multiply(scale, factor.constant)
            elif factor.operation == SUM and len(factor.children) == 1 and factor.constant == ZERO:
                scale = multiply(scale, factor.weights[0])
                factors.append(factor.children[0])
            elif factor.operation == PRODUCT and not factor.is_shared and len(factor.children) < LONGEST_MERGED:
                factors += factor.children
            else:
                base, exponent = as_power(factor)
                exponents[base] = exponents.get(base, 0) + exponent
        powers = [self.power(base, exponents[base]) for base in sorted(exponents, key=hash)]
        if not powers:
            return self.constant(scale)
        return self.linear([(scale, powers[0] if len(powers) == 1 else self.node(PRODUCT, powers))])

    def power(self, base: Expression, exponent: int) -> Expression:
        return base if exponent == 1 else self.node(INTEGER_POWER, [base], constant=(exponent, exponent))

    def horner_form(self, total: Expression) -> Expression:
        """A sum with each variable's powers nested. Far out, where they would give inf - inf, this keeps a sign."""
        polynomials: dict[Expression, dict[int, Pair]] = {}
        for weight, term in zip(total.weights, total.children):
            base, exponent = as_power(term)
            polynomials.setdefault(base, {})[exponent] = weight
        parts = []
        for base, weights in polynomials.items():
            exponents = sorted(weights, reverse=True)
            nested = self.constant(ZERO)
            for exponent, lower in zip(exponents, [*exponents[1:], 0]):
                nested = self.product(
                    [self.linear([(ONE, nested)], weights[exponent]), self.power(base, exponent - lower)]
                )
            parts.append((ONE, nested))
        return self.linear(parts, total.constant)

    def numbered(self, roots: list[Expression]) -> dict[Expression, int]:
        """Every leaf, and then what the roots need, level by level."""
        needed = dict.fromkeys([*self.leaves, *roots])
        for expression in reversed(self.expressions.values()):
            if expression in needed:
                needed.update(dict.fromkeys(expression.children))
        order = sorted([(each.level, each.number, each) for each in needed])
        return {entry[2]: number for number, entry in enumerate(order)}


def as_power(expression: Expression) -> tuple[Expression, int]:
    if expression.operation == INTEGER_POWER and 0 < expression.constant[0] < HIGHEST_MERGED_POWER:
        return expression.children[0], int(expression.constant[0])
    return expression, 1
