"""Rewrites polynomial constraints by one of the seven approaches of Zoeteweij and Apt, section 5.9.2.

1a, 1b: whole polynomials. 2a: an auxiliary variable for each nonlinear monomial. 2b: only until no variable occurs
twice. 3a, 3b, 3c: linear constraints and products; with squares; with any power. Equal subterms share one variable.
"""

from __future__ import annotations

from fzsolver.common.stop import Stop
from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import INT, Constraint, Model, Ranges, Variable
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY, is_finite
from fzsolver.presolve.collection import collect_factors
from fzsolver.presolve.polynomial import Polynomial, PowerProduct, degree, span_of
from fzsolver.presolve.recovery import Recovery


def rewrite_polynomials(model: Model, approach: str, stop: Stop) -> None:
    """ "auto" is 3c without multiplying sums out, which would repeat variables and so weaken propagation."""
    if not all(variable.domain for variable in model.variables if variable.kind is INT):
        return
    recovery = Recovery(model, approach != "auto", stop)
    polynomials = recovery.polynomials()
    model.constraints = recovery.untouched
    for polynomial, is_equation in polynomials:
        bound_roots(polynomial, is_equation)
    if not all(variable.domain for variable in model.variables if variable.kind is INT):
        model.constraints = [Constraint("bool_eq", (False, True))]
        return
    for variable, expansion in recovery.expansions.items():
        if variable not in recovery.pinned:
            model.eliminated[variable] = expansion
    if approach == "auto":
        polynomials = collect_factors(model, polynomials, stop)
    decomposition = Decomposition(model, "3c" if approach == "auto" else approach, [each for each, _ in polynomials])
    for polynomial, is_equation in sorted(polynomials, key=lambda each: max(map(degree, each[0]), default=0)):
        stop.check()
        decomposition.add(polynomial, is_equation)


def bound_roots(polynomial: Polynomial, is_equation: bool) -> None:
    """Beyond Cauchy's bound, a polynomial in one variable has its leading term's sign. Propagation misses that."""
    variables = {variable for powers in polynomial for variable, _ in powers}
    leading = max(polynomial, key=degree, default=())
    if len(variables) != 1 or degree(leading) < 2:
        return
    variable, weight = leading[0][0], polynomial[leading]
    reach = 2 + max(map(abs, polynomial.values())) // abs(weight)
    is_positive_below = (weight > 0) == (degree(leading) % 2 == 0)
    low = -reach if is_equation or is_positive_below else MINUS_INFINITY
    if not is_finite(variable.domain.size):
        variable.domain &= Ranges.between(low, reach if is_equation or weight > 0 else INFINITY)


class Decomposition:
    def __init__(self, model: Model, approach: str, polynomials: list[Polynomial]) -> None:
        self.model = model
        self.approach = approach
        self.known: dict[PowerProduct, Any] = {}
        # How many monomials could be made from each product by one more factor
        self.demand: dict[PowerProduct, int] = {}
        for powers in dict.fromkeys([powers for polynomial in polynomials for powers in polynomial]):
            for part in [powers[:at] + powers[at + 1 :] for at in range(len(powers))] if len(powers) > 2 else ():
                self.demand[part] = self.demand.get(part, 0) + 1

    def post(self, name: str, *arguments: Any) -> None:
        self.model.constraints.append(Constraint(name, arguments))

    def add(self, polynomial: Polynomial, is_equation: bool) -> None:
        if is_equation and self.approach[0] == "3" and self.names_a_product(polynomial):
            return
        total = -polynomial.get((), 0)
        terms = {powers: coefficient for powers, coefficient in polynomial.items() if powers}
        if self.approach[0] != "1":
            terms = self.simplified(terms)
        if any(degree(powers) > 1 for powers in terms):
            monomials = tuple([(coefficient, powers) for powers, coefficient in terms.items()])
            self.post("polynomial", monomials, total, is_equation, self.approach == "1b")
        else:
            operands = tuple([powers[0][0] for powers in terms])
            self.post("int_lin_eq" if is_equation else "int_lin_le", tuple(terms.values()), operands, total)

    def names_a_product(self, polynomial: Polynomial) -> bool:
        """`product = variable` and `product = constant` need no variable in between."""
        ordered = sorted(polynomial.items(), key=lambda term: -degree(term[0]))
        if len(ordered) != 2 or degree(ordered[0][0]) < 2 or abs(ordered[0][1]) != 1 or ordered[0][0] in self.known:
            return False
        (powers, sign), (rest, weight) = ordered
        if rest and (degree(rest) > 1 or weight != -sign):
            return False
        self.define(powers, rest[0][0] if rest else -weight * sign)
        if not rest:
            del self.known[powers]
        return True

    def simplified(self, terms: Polynomial) -> Polynomial:
        result = dict(terms)
        for powers in sorted(terms, key=degree, reverse=self.approach == "2b"):
            others = {variable for each in result if each != powers for variable, _ in each}
            is_alone = self.approach == "2b" and others.isdisjoint([variable for variable, _ in powers])
            if degree(powers) > 1 and not is_alone:
                linear = ((self.variable_for(powers), 1),)
                result[linear] = result.get(linear, 0) + result.pop(powers)
        return {powers: coefficient for powers, coefficient in result.items() if coefficient}

    def variable_for(self, powers: PowerProduct) -> Variable:
        if degree(powers) == 1:
            return powers[0][0]
        if powers not in self.known:
            self.define(powers, self.model.add_auxiliary(INT, Ranges.between(*span_of(powers))))
        variable: Variable = self.known[powers]
        return variable

    def define(self, powers: PowerProduct, result: Any) -> None:
        base, exponent = powers[0]
        if self.approach[0] == "2":
            self.post("monomial", powers, result)
        elif len(powers) > 1:
            splits = [(powers[:at] + powers[at + 1 :], powers[at : at + 1]) for at in range(len(powers))]
            rest, last = max(splits, key=lambda split: (split[0] in self.known, self.demand.get(split[0], 1)))
            self.post("product", self.variable_for(rest), self.variable_for(last), result)
        elif self.approach == "3c":
            self.post("int_pow_fixed", base, exponent, result)
        elif self.approach == "3b" and exponent % 2 == 0:
            self.post("int_pow_fixed", self.variable_for(((base, exponent // 2),)), 2, result)
        else:
            self.post("product", self.variable_for(((base, exponent - 1),)), base, result)
        self.known[powers] = result
