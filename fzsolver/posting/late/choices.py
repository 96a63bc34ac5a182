"""Finds at-most-ones among the objective's Booleans, and gives each a variable for what it costs.

A plain sum supposes that every saving can be made at once. With these variables it counts one from each group, and
cores and clauses speak of a group's cost and not of its members.
"""

from __future__ import annotations

from itertools import pairwise

from fzsolver.common.type_names import Callable
from fzsolver.engine.constants import NO_VIEW
from fzsolver.flatzinc.model import Variable
from fzsolver.posting.builder import Builder
from fzsolver.posting.late.objective import LARGEST_TERM, CostSum, Term
from fzsolver.presolve.cliques import Graph

MOST_VALUES = 2000
# The groups must hold this share of the Booleans, or the second sum would cost more than it prunes.
LEAST_GROUPED = 0.3
# The pairs of these literals that exclude each other
Exclusions = Callable[[list[int]], list[tuple[int, int]]]


class Costs:
    """The sum of `constant`, the weights of the true literals, and the other terms."""

    def __init__(self, builder: Builder, weights: dict[Term, int], constant: int) -> None:
        self.builder, self.constant = builder, constant
        self.literals: dict[int, int] = {}
        self.others: dict[Term, int] = {}
        self.groups: list[dict[int, int]] = []
        counts = {
            each.arguments[2]: each.arguments for each in builder.model.constraints if each.name == "fzsolver_count"
        }
        for (variable, sign), weight in weights.items():
            if builder.is_binary(variable):
                self.add(builder.literal(variable), sign * weight)
            elif variable in counts:
                for operand in counts[variable][0]:
                    self.add(builder.equals(operand, counts[variable][1]), sign * weight)
            else:
                self.others[variable, sign] = weight

    def add(self, literal: int, weight: int) -> None:
        if self.builder.is_true(literal):
            self.constant += weight
        elif self.is_open(literal):
            weight += self.take(literal)
            self.literals[literal] = weight

    def is_open(self, literal: int) -> bool:
        return not (self.builder.is_true(literal) or self.builder.is_true(literal ^ 1))

    def take(self, literal: int) -> int:
        """Removes its variable from the sum, and returns the weight that this literal then has to carry."""
        opposite = self.literals.pop(literal ^ 1, 0)
        self.constant += opposite
        return self.literals.pop(literal, 0) - opposite

    def holds(self, literal: int) -> bool:
        return literal in self.literals or literal ^ 1 in self.literals

    def savings(self) -> list[int]:
        return [literal ^ (weight > 0) for literal, weight in self.literals.items() if weight]

    def group_exactly_one(self, members: list[int]) -> None:
        self.builder.engine.spend(30 * len(members))
        if any(map(self.builder.is_true, members)) or len({each >> 1 for each in members}) < len(members):
            return
        members = list(filter(self.is_open, members))
        if sum(map(self.holds, members)) > 1 and len(members) > 1:
            weights = {each: self.take(each) for each in members}
            self.constant += (most := max(weights.values()))
            self.groups.append({each: weight - most for each, weight in weights.items() if weight < most})

    def group_savings(self, members: list[int]) -> None:
        """At most one of them is true."""
        if len(members := [each for each in members if self.holds(each)]) > 1:
            self.groups.append({each: self.take(each) for each in members})


def exactly_ones(builder: Builder, literals: list[int]) -> list[list[int]]:
    views = dict.fromkeys([builder.valued_view(literal ^ side) for literal in literals for side in (0, 1)])
    exact, found = builder.exact, []
    for view in views:
        if view != NO_VIEW and exact.upper(view) - exact.lower(view) < MOST_VALUES:
            found.append([builder.view_equals(view, each) for each in range(exact.lower(view), exact.upper(view) + 1)])
    for constraint in builder.model.constraints:
        if constraint.name == "int_lin_eq" and constraint.arguments[2] in (1, -1):
            weights, operands, total = constraint.arguments
            if weights.count(total) == len(weights) and all(map(builder.is_binary, operands)):
                found.append(builder.literals(operands))
    return found


def cost_variable(builder: Builder, savings: dict[int, int]) -> Variable:
    """It is the negative weight of the literal that is true, or zero if none is."""
    builder.engine.spend(400 * len(savings))
    takers: dict[int, list[int]] = {0: []}
    for literal, weight in savings.items():
        takers.setdefault(weight, []).append(literal)
    cost, witness = builder.new_integer(min(takers), 0), builder.store.witness
    if witness is not None:
        truths = list(map(witness.truth, savings))
        if None not in truths:
            value = sum([weight * truth for weight, truth in zip(savings.values(), truths)])
            witness.define_view(builder.view(cost), value)
    for value, following in pairwise(sorted(takers)):
        reaches, passes = builder.at_least(cost, value), builder.at_least(cost, value + 1)
        builder.implies(passes, builder.at_least(cost, following))
        builder.clause([reaches ^ 1, passes, *takers[value]])
        for literal in takers[value]:
            builder.implies(literal, reaches)
            builder.implies(literal, passes ^ 1)
    return cost


def group_costs(builder: Builder, weights: dict[Term, int], constant: int, exclusions: Exclusions) -> CostSum | None:
    """The same cost as another sum, or None if too little of it falls into groups."""
    builder.engine.spend(100 * len(weights) + 30 * len(builder.model.constraints))
    costs = Costs(builder, weights, constant)
    count = len(costs.literals)
    if count < 2 or sum(map(abs, costs.literals.values())) > LARGEST_TERM:
        return None
    for members in exactly_ones(builder, list(costs.literals)):
        costs.group_exactly_one(members)
    cliques = Graph(exclusions(costs.savings()), builder.engine.spend).cover(2)
    for members in sorted(cliques, key=len, reverse=True):
        costs.group_savings(members)
    if count - len(costs.literals) - len(costs.groups) < LEAST_GROUPED * count:
        return None
    terms = costs.others | {(cost_variable(builder, each), 1): 1 for each in costs.groups if each}
    for literal, weight in costs.literals.items():
        if weight:
            terms[builder.as_variable(literal), 1 if weight > 0 else -1] = abs(weight)
    return (terms, costs.constant) if terms else None
