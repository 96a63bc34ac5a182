"""The objective as a sum that cores rewrite (Gange, Berg, Demirović and Stuckey, 2020).

Terms that cannot all be at their best are replaced by a variable for their sum, whose least value is one higher. Heavy
terms are assumed first.
"""

from __future__ import annotations

from fzsolver.common.type_names import Any
from fzsolver.engine.constants import TRUE
from fzsolver.flatzinc.model import Variable
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import Sum
from fzsolver.search.tree import Tree

LARGEST_TERM = 2**40
MOST_TERMS = 20_000
# The operand times its sign is the cost
Term = tuple[Variable, int]


def as_sum(builder: Builder, sign: int) -> tuple[dict[Term, int], int] | None:
    """The cost, which is `-sign * objective`, as positive weights on terms and a constant."""
    model = builder.model
    equations: dict[Any, Any] = {}
    for constraint in model.constraints:
        if constraint.name == "int_lin_eq" and not constraint.redundant:
            is_objective = model.objective in constraint.arguments[1] and model.objective not in equations
            equations.setdefault(model.objective if is_objective else constraint.defines, constraint.arguments)
    weights, constant = {model.objective: -sign}, 0
    pending = [model.objective]
    for variable in pending:
        coefficients, operands, total = equations.pop(variable, ((), (), 0))
        own = sum([weight for weight, operand in zip(coefficients, operands) if operand is variable])
        is_large = len(weights) + len(operands) > MOST_TERMS
        if (
            abs(own) != 1
            or variable not in weights
            or is_large
            or (variable is not model.objective and len(operands) < 4)
        ):
            continue
        scale = weights.pop(variable) * own
        constant += scale * total
        for weight, operand in zip(coefficients, operands):
            if not isinstance(operand, Variable):
                constant -= scale * weight * operand
            elif operand is not variable:
                weights[operand] = weights.get(operand, 0) - scale * weight
                pending.append(operand)
    terms = {(each, 1 if weight > 0 else -1): abs(weight) for each, weight in weights.items() if weight}
    is_small = all(max(-builder.lower(each), builder.upper(each)) < LARGEST_TERM for each, _ in terms)
    return (terms, constant) if len(terms) > 2 and is_small else None


def define_sum(builder: Builder, total: Variable, terms: list[Term]) -> None:
    from fzsolver.search.known import known_value, make_known

    values = [known_value(builder, operand) for operand, _ in terms]
    if None not in values:
        make_known(builder, total, sum([sign * value for (_, sign), value in zip(terms, values)]))


class Cores:
    def __init__(self, builder: Builder, tree: Tree, sign: int, terms: dict[Term, int], constant: int) -> None:
        self.builder = builder
        self.tree = tree
        self.sign = sign
        self.weights = terms
        self.constant = constant
        self.stratum = max(terms.values())
        self.assumed: dict[int, list[Term]] = {}
        # Sums that are not assumed until the other terms are satisfiable, so that cores stay disjoint
        self.waiting: set[Term] = set()

    def least(self, term: Term) -> int:
        return int(self.builder.lower(term[0]) if term[1] > 0 else -self.builder.upper(term[0]))

    def most(self, term: Term) -> int:
        return -self.least((term[0], -term[1]))

    def at_most(self, term: Term, cost: int) -> int:
        return self.builder.at_least(term[0], cost + 1) ^ 1 if term[1] > 0 else self.builder.at_least(term[0], -cost)

    def assume(self) -> None:
        """At the root, passes on the bound that the cores give, and assumes the heavy terms at their best."""
        builder, objective = self.builder, (self.builder.model.objective, -self.sign)
        builder.engine.spend(150 * len(self.weights))
        lows = {term: self.least(term) for term in self.weights}
        bound = self.constant + sum([weight * lows[term] for term, weight in self.weights.items()])
        builder.implies(TRUE, self.at_most(objective, bound - 1) ^ 1)
        gap = self.most(objective) - bound
        self.assumed = {}
        for term, weight in sorted(self.weights.items(), key=lambda item: -item[1]):
            if weight * (self.most(term) - lows[term]) > gap:
                builder.implies(TRUE, self.at_most(term, lows[term] + gap // weight))
            if weight >= self.stratum and term not in self.waiting and lows[term] < self.most(term):
                self.assumed.setdefault(self.at_most(term, lows[term]), []).append(term)
        self.tree.assume([(~literal, 0) for literal in self.assumed])

    def widen(self) -> None:
        """The assumptions gave no core. That they are satisfiable may never show, since only better solutions count."""
        if not self.waiting:
            self.stratum = max([weight for weight in self.weights.values() if 2 * weight <= self.stratum], default=1)
        self.waiting.clear()

    def reformulate(self, literals: list[int]) -> None:
        """At the root. The assumed literals cannot all hold."""
        builder = self.builder
        builder.clause([literal ^ 1 for literal in literals])
        core = [self.assumed[literal][0] for literal in literals]
        if len(core) < 2 or any(builder.is_true(literal ^ 1) for literal in literals):
            return
        low, high = sum(map(self.least, core)), sum(map(self.most, core))
        total = builder.new_integer(min(low + 1, high), high)
        if builder.store.witness is not None:
            define_sum(builder, total, core)
        Sum(builder, tuple([sign for _, sign in core]), tuple([each for each, _ in core])).add(-1, total).equal(TRUE, 0)
        moved = min([self.weights[term] for term in core])
        for term in core:
            self.weights[term] -= moved
            if not self.weights[term]:
                del self.weights[term]
        self.weights[total, 1] = moved
        self.waiting.add((total, 1))
