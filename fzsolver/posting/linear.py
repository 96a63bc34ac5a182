"""Linear constraints and comparisons. Each becomes the cheapest thing that says it: a literal, clauses, or a propagator
in the narrowest arithmetic that its root bounds allow.

A relation is posted as `when -> it holds` and `unless -> it does not`, which covers the plain, reified and
half-reified forms.
"""

from __future__ import annotations

from math import gcd

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import has_values, is_false, is_fixed, is_open, is_true
from cython.cimports.fzsolver.engine.types import FALSE, TRUE, Lit, View
from cython.cimports.fzsolver.flatzinc.model import Variable
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.posting.builder import Builder
from cython.cimports.fzsolver.propagators.linear.inequality import Linear

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import INFINITY, Bound
from fzsolver.propagators.linear.disequality import Differences, Disequality64, Disequality128
from fzsolver.propagators.linear.equality import Equal

# Bounds on the limit plus every term's size, under which the propagators' own sums cannot overflow.
FITS_64_BITS = 2**61
FITS_128_BITS = 2**125
LONGEST_WATCHED_EQUATION = 40
DIFFERENCES = (1, -1), (-1, 1)
SMALL_OFFSET = 2**30


class Sum:
    """Weights of either sign, on positive views and positive literals."""

    def __init__(self, builder: Builder, weights: tuple[Any, ...] = (), operands: tuple[Any, ...] = ()) -> None:
        self.builder = builder
        self.views: dict[int, Bound] = {}
        self.literals: dict[int, Bound] = {}
        self.constant: Bound = 0
        for index in range(len(weights)):
            self.add(weights[index], operands[index])

    def add(self, weight: Bound, operand: Any) -> Sum:
        builder = self.builder
        if not isinstance(operand, Variable):
            self.constant += weight * operand
            return self
        if builder.is_binary(operand):
            return self.add_literal(weight, builder.literal(operand))
        image = builder.placed(operand)
        view: View = image.view
        if image.offset != 0:
            self.constant += weight * image.offset
        if is_fixed(builder.store, view):
            self.constant += weight * builder.exact.lower(view)
        else:
            accumulate(self.views, view & ~1, -weight if view & 1 else weight)
        return self

    def add_literal(self, weight: Bound, literal: Lit) -> Sum:
        if is_open(self.builder.store, literal):
            if literal & 1:
                self.constant += weight
            accumulate(self.literals, literal & ~1, -weight if literal & 1 else weight)
        elif is_true(self.builder.store, literal):
            self.constant += weight
        return self

    def at_most(self, condition: Lit, limit: Bound, sign: cython.int = 1) -> cython.bint:
        """Posts `condition -> sign * self <= limit`."""
        if is_false(self.builder.store, condition):
            return True
        limit -= sign * self.constant
        views, literals = {}, {}
        for view, weight in self.views.items():
            views[view ^ ((weight < 0) != (sign < 0))] = abs(weight)
        for literal, weight in self.literals.items():
            negative = (weight < 0) != (sign < 0)
            literals[literal ^ negative] = abs(weight)
            if negative:
                limit += abs(weight)
        return post_inequality(self.builder, condition, views, literals, limit)

    def literal_at_most(self, limit: Bound) -> Lit:
        literal = self.builder.store.new_literal()
        self.at_most(literal, limit)
        self.at_most(literal ^ 1, -limit - 1, -1)
        return literal

    def equal(self, condition: Lit, total: Bound) -> cython.bint:
        builder = self.builder
        if is_false(builder.store, condition):
            return True
        rest = total - self.constant
        divisor = gcd(*self.views.values(), *self.literals.values())
        if divisor > 1 and rest % divisor != 0:
            return builder.implies(condition, FALSE)
        if len(self.views) == 1 and not self.literals and condition != TRUE:
            [(view, weight)] = self.views.items()
            return builder.implies(condition, builder.view_equals(view, rest // weight))
        if len(self.views) == 2 and not self.literals and abs(rest) < FITS_64_BITS:
            (first, weight), (second, other) = self.views.items()
            if abs(weight) == abs(other) and builder.encode_values(first, thresholds.WIDEST_FOR_EQUALITY):
                if builder.encode_values(second, thresholds.WIDEST_FOR_EQUALITY):
                    return builder.add(Equal(condition, first, second ^ (weight == other), rest // weight))
        if len(self.views) == 3 and not self.literals and condition == TRUE and is_triple(builder, self.views, rest):
            from fzsolver.propagators.linear.triple import Triple

            return builder.add(Triple([view ^ (weight < 0) for view, weight in self.views.items()], rest))
        watch_divisibility(self, condition, rest)
        return self.at_most(condition, total) and self.at_most(condition, -total, -1)

    def unequal(self, condition: Lit, total: Bound) -> cython.bint:
        builder = self.builder
        if is_false(builder.store, condition):
            return True
        rest = total - self.constant
        divisor = gcd(*self.views.values(), *self.literals.values())
        if divisor == 0 or rest % divisor != 0:
            return rest != 0 or builder.implies(condition, FALSE)
        if len(self.views) == 1 and not self.literals:
            [(view, weight)] = self.views.items()
            return builder.implies(condition, builder.view_equals(view, rest // weight) ^ 1)
        if not self.views and len(self.literals) <= 2:
            return forbid_total(builder, condition, list(self.literals.items()), rest)
        size = magnitude(builder, self.views) + abs(rest)
        if self.literals or size >= FITS_128_BITS:
            return unequal_by_order(self, condition, total)
        if size >= FITS_64_BITS:
            return builder.add(Disequality128(builder.exact, condition, self.views, rest))
        views = {view ^ (weight < 0): abs(weight) // divisor for view, weight in self.views.items()}
        for view in views if len(views) <= 3 else ():
            builder.encode_values(view, thresholds.WIDEST_FOR_DISEQUALITY)
        if len(views) == 2 and condition == TRUE:
            (first, weight), (second, other) = views.items()
            if weight == other and has_values(builder.store, first) and has_values(builder.store, second):
                return differ(builder, first, second ^ 1, rest // divisor)
        return builder.add(Disequality64(condition, views, rest // divisor))


@cython.cfunc
@cython.inline
def accumulate(weights: dict[int, Bound], key: Any, weight: Bound) -> cython.bint:
    if key in weights:
        weight += weights.pop(key)
    if weight:
        weights[key] = weight
    return True


@cython.cfunc
def magnitude(builder: Builder, views: dict[int, Bound]) -> Bound:
    total: Bound = 0
    for view, weight in views.items():
        if not builder.exact.is_long(view):
            return INFINITY
        if builder.exact.is_wide(view):
            total += FITS_64_BITS  # however small it has become, it is of no use to the narrow propagators
        total += abs(weight) * max(-builder.exact.lower(view), builder.exact.upper(view), 1)
    return total


@cython.cfunc
def is_triple(builder: Builder, views: dict[int, Bound], total: Bound) -> cython.bint:
    has_unit_weights = all([abs(weight) == 1 for weight in views.values()])
    return has_unit_weights and magnitude(builder, views) + abs(total) <= thresholds.LARGEST_TRIPLE


@cython.cfunc
def post_inequality(
    builder: Builder, condition: Lit, views: dict[int, Bound], literals: dict[int, Bound], limit: Bound
) -> cython.bint:
    """All weights are positive."""
    flags: Bound = sum(literals.values())
    least: Bound = 0
    most: Bound = flags
    divisor: Bound = 0
    for view, weight in views.items():
        least += weight * builder.exact.lower(view)
        most += weight * builder.exact.upper(view)
        divisor = 1 if weight == 1 or divisor == 1 else gcd(divisor, weight)
    if most <= limit or least > limit:
        return most <= limit or builder.implies(condition, FALSE)
    if not views:
        return post_weighted_literals(builder, condition, literals, limit)
    if len(views) == 1 and len(literals) <= 1:
        [(view, weight)] = views.items()
        for literal, cost in literals.items():
            builder.clause([condition ^ 1, literal ^ 1, builder.exact.literal(view ^ 1, -((limit - cost) // weight))])
        return builder.implies(condition, builder.exact.literal(view ^ 1, -(limit // weight)))
    if divisor != 1 and (divisor := gcd(divisor, *literals.values())) > 1:
        views = {view: weight // divisor for view, weight in views.items()}
        literals = {literal: weight // divisor for literal, weight in literals.items()}
        limit, flags = limit // divisor, flags // divisor
    return add_propagator(builder, condition, views, literals, limit, flags)


@cython.cfunc
def post_weighted_literals(builder: Builder, condition: Lit, literals: dict[int, Bound], limit: Bound) -> cython.bint:
    for literal in [literal for literal, weight in literals.items() if weight > limit]:
        builder.implies(condition, literal ^ 1)
        del literals[literal]
    weights = sorted(literals.values())
    total: Bound = sum(weights)
    if total <= limit:
        return True
    if total - weights[0] <= limit:
        return builder.clause([condition ^ 1] + [literal ^ 1 for literal in literals])
    if len(weights) <= thresholds.LONGEST_PAIRWISE and condition == TRUE and weights[0] + weights[1] > limit:
        members = list(literals)
        for index in range(len(members)):
            for other in members[:index]:
                builder.implies(members[index], other ^ 1)
        return True
    divisor = gcd(*weights)
    literals = {literal: weight // divisor for literal, weight in literals.items()}
    return add_propagator(builder, condition, {}, literals, limit // divisor, total // divisor)


@cython.cfunc
def add_propagator(
    builder: Builder, condition: Lit, views: dict[int, Bound], literals: dict[int, Bound], limit: Bound, flags: Bound
) -> cython.bint:
    size = magnitude(builder, views) + flags + abs(limit)
    if size < FITS_64_BITS:
        return builder.add(Linear(condition, views, literals, limit))
    for literal, weight in literals.items():
        view = builder.view(builder.as_variable(literal))
        views[view] = weight
    from fzsolver.propagators.linear.wide_inequality import Inequality128, InequalityOfAnySize

    kind = Inequality128 if size < FITS_128_BITS else InequalityOfAnySize
    return builder.add(kind(builder.exact, condition, views, limit))


@cython.cfunc
def watch_divisibility(expression: Sum, condition: Lit, total: Bound) -> cython.bint:
    builder = expression.builder
    huge = [
        view
        for view in expression.views
        if builder.exact.upper(view) - builder.exact.lower(view) > thresholds.WIDEST_WITHOUT_LATTICE
    ]
    if len(huge) >= 2 and len(expression.views) + len(expression.literals) <= LONGEST_WATCHED_EQUATION:
        from fzsolver.posting.divisibility import guard_equations

        builder.gather(guard_equations).append((condition, expression.views, expression.literals, total, huge))
    return True


@cython.cfunc
def forbid_total(builder: Builder, condition: Lit, terms: list[tuple[int, Bound]], total: Bound) -> cython.bint:
    for chosen in range(1 << len(terms)):
        if sum([terms[index][1] for index in range(len(terms)) if chosen >> index & 1]) == total:
            builder.clause([condition ^ 1] + [terms[index][0] ^ (chosen >> index & 1) for index in range(len(terms))])
    return True


@cython.cfunc
def unequal_by_order(expression: Sum, condition: Lit, total: Bound) -> cython.bint:
    """Below or above. Each side is reified in full, so that the variables decide it."""
    builder = expression.builder
    below, above = expression.literal_at_most(total - 1), expression.literal_at_most(total) ^ 1
    return builder.implies(below, above ^ 1) and builder.clause([condition ^ 1, below, above])


@cython.cfunc
def differ(builder: Builder, first: View, second: View, offset: i64) -> cython.bint:
    """Posts `first != second + offset`, in one propagator for each variable."""
    if Differences not in builder.shared:
        builder.shared[Differences] = {}
    known: dict[int, Any] = builder.shared[Differences]
    for _ in range(2):
        flip: cython.int = second & 1
        if (propagator := known.get(second ^ flip)) is None:
            known[second ^ flip] = propagator = Differences(second ^ flip)
            builder.add(propagator)
        propagator.include(first ^ flip, -offset if flip else offset)
        builder.engine.schedule(cython.cast(Propagator, propagator).identity)
        first, second, offset = second, first, -offset
    return True


def at_most(builder: Builder, when: Lit, unless: Lit, weights: Any, operands: Any, limit: Any) -> None:
    expression = Sum(builder, weights, operands).add(-1, limit)
    expression.at_most(when, 0)
    expression.at_most(unless, -1, -1)


def less(builder: Builder, when: Lit, unless: Lit, weights: Any, operands: Any, limit: Any) -> None:
    at_most(builder, when, unless, weights + (1,), operands + (1,), limit)


@cython.cfunc
def post_difference(builder: Builder, weights: tuple[Any, ...], operands: tuple[Any, ...], total: Any) -> cython.bint:
    """A short way for `x - y != c`, of which a model may have very many. Returns whether it applied."""
    if weights not in DIFFERENCES or not isinstance(total, int) or not -SMALL_OFFSET < total < SMALL_OFFSET:
        return False
    for operand in operands:
        if not isinstance(operand, Variable) or builder.is_binary(operand):
            return False
        view: View = builder.placed(operand).view
        if not has_values(builder.store, view) or is_fixed(builder.store, view) or builder.placed(operand).offset != 0:
            return False
    first: View = builder.placed(operands[0]).view ^ (weights[0] < 0)
    second: View = builder.placed(operands[1]).view ^ (weights[0] < 0)
    return first >> 1 != second >> 1 and differ(builder, first, second, total)


def equal(builder: Builder, when: Lit, unless: Lit, weights: Any, operands: Any, total: Any) -> None:
    if when == FALSE and unless == TRUE and post_difference(builder, weights, operands, total):
        return
    expression = Sum(builder, weights, operands).add(-1, total)
    expression.equal(when, 0)
    expression.unequal(unless, 0)
    if when == TRUE and builder.constraint.consistency == "domain":
        from fzsolver.posting.extension import support_equation

        support_equation(builder, weights + (-1,), operands + (total,))


def pair_at_most(builder: Builder, when: Lit, unless: Lit, first: Any, second: Any) -> None:
    at_most(builder, when, unless, (1,), (first,), second)


def pair_less(builder: Builder, when: Lit, unless: Lit, first: Any, second: Any) -> None:
    at_most(builder, unless, when, (1,), (second,), first)


def pair_equal(builder: Builder, when: Lit, unless: Lit, first: Any, second: Any) -> None:
    expression = Sum(builder).add(1, first).add(-1, second)
    expression.equal(when, 0)
    expression.unequal(unless, 0)


def plus(builder: Builder, first: Any, second: Any, total: Any) -> None:
    Sum(builder, (1, 1, -1), (first, second, total)).equal(TRUE, 0)


def minus(builder: Builder, first: Any, second: Any, difference: Any) -> None:
    plus(builder, second, difference, first)


def negate(builder: Builder, operand: Any, negative: Any) -> None:
    plus(builder, operand, negative, 0)
