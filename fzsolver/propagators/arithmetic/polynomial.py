"""POLYNOMIAL EQUALITY and POLYNOMIAL INEQUALITY (Zoeteweij and Apt, section 5.5), with weak division.

Each rule isolates one occurrence `x ** n`: it divides the rest of the constraint by that occurrence's cofactor and
extracts the root. The optimised rule first cancels common powers in each fraction and adds the fractions exactly.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.propagators.arithmetic.wide_rule import WideRule

from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY, Bound, is_finite
from fzsolver.intervals.wide import Interval, power, product, roots_within, weak_quotient

Powers = tuple[tuple[int, int], ...]
Monomial = tuple[Bound, Powers]


@cython.final
@cython.cclass
class PolynomialRules(WideRule):
    """`sum(terms) = total` or `<= total`. A target `(term, factor)` names the occurrence that one rule isolates."""

    is_equation: cython.bint
    rules: list[Any]
    sources: tuple[Any, ...]

    def __init__(
        self, exact: Exact, terms: list[Monomial], total: Bound, is_equation: bool, simplifies: bool, targets: list[Any]
    ) -> None:
        self.sources = tuple(dict.fromkeys([view for _, powers in terms for view, _ in powers]))
        WideRule.__init__(self, exact, list(self.sources))
        self.is_equation = is_equation
        self.rules = []
        for term, factor in targets:
            coefficient, powers = terms[term]
            cofactor = powers[:factor] + powers[factor + 1 :]
            rest = [(total, ())] + [(-weight, each) for weight, each in terms[:term] + terms[term + 1 :]]
            fractions = cancel(rest, cofactor) if simplifies and cofactor else None
            self.rules.append((*powers[factor], (coefficient, cofactor), rest, fractions))

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        for view, exponent, cofactor, rest, fractions in self.rules:
            store.work += 40 * len(rest)
            divisor = self.total([cofactor])
            dividend = self.total(rest)
            # With everything fixed, a range that is not a point comes from a power too large to work out.
            is_lost = (dividend[0] != dividend[1] or divisor[0] != divisor[1]) and self.are_fixed(self.sources)
            quotient = None
            if fractions is not None and not divisor[0] <= 0 <= divisor[1]:
                quotient = self.exact_quotient(fractions, cofactor[0], divisor[0] > 0)
            if quotient is None:
                quotient = weak_quotient(dividend if self.is_equation else (MINUS_INFINITY, dividend[1]), divisor)
            if not self.narrow(view, roots_within(self.interval(view), quotient, exponent), self.sources):
                return False
            if is_lost:
                return store.give_up()
        return True

    @cython.cfunc
    def total(self, monomials: list[Any]) -> Interval:
        low: Bound = 0
        high: Bound = 0
        for coefficient, powers in monomials:
            span: Interval = (coefficient, coefficient)
            for view, exponent in powers:
                span = product(span, self.interval(view) if exponent == 1 else power(self.interval(view), exponent))
            low, high = low + span[0], high + span[1]
        return low, high

    @cython.cfunc
    def exact_quotient(self, fractions: Any, coefficient: Bound, is_positive: cython.bint) -> Interval | None:
        from gmpy2 import mpq

        low = high = mpq(0)
        for denominator, numerator in fractions.items():
            above, below = self.total(numerator), self.total([(coefficient, denominator)])
            if not all(map(is_finite, above + below)):
                return None
            corners = [mpq(top, bottom) for top in above for bottom in below]
            low, high = low + min(corners), high + max(corners)
        least, most = int(-(-low // 1)), int(high // 1)
        return (least, most) if self.is_equation else (MINUS_INFINITY, most) if is_positive else (least, INFINITY)


def cancel(numerators: list[Monomial], divisor: Powers) -> dict[Powers, list[Monomial]]:
    """Divides each monomial by a power product, and groups the fractions by what is left of that."""
    fractions: dict[Powers, list[Monomial]] = {}
    for coefficient, powers in numerators:
        fractions.setdefault(without(divisor, powers), []).append((coefficient, without(powers, divisor)))
    return fractions


def without(powers: Powers, other: Powers) -> Powers:
    common = dict(other)
    return tuple([(view, n - common.get(view, 0)) for view, n in powers if n > common.get(view, 0)])
