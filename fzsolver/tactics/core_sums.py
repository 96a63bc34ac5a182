"""The objective as a sum that cores rewrite (Gange, Berg, Demirović and Stuckey, 2020).

Terms that cannot all be at their best are replaced by a variable for their sum, whose least value is one higher. Heavy
terms are assumed first.
"""

from __future__ import annotations

from fzsolver.engine.constants import TRUE
from fzsolver.posting.builder import Builder
from fzsolver.posting.late.objective import Term, new_sum


class Cores:
    def __init__(self, builder: Builder, sign: int, terms: dict[Term, int], constant: int) -> None:
        self.builder = builder
        self.sign = sign
        self.weights = dict(terms)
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

    def assumptions(self) -> list[tuple[int, int]]:
        """At the root, passes on the bound that the cores give, and returns the heavy terms at their best."""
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
        return [(~literal, 0) for literal in self.assumed]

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
        total = new_sum(builder, dict.fromkeys(core, 1), min(low + 1, high), high)
        moved = min([self.weights[term] for term in core])
        for term in core:
            self.weights[term] -= moved
            if not self.weights[term]:
                del self.weights[term]
        self.weights[total, 1] = moved
        self.waiting.add((total, 1))
