"""One local search of a posted model: where its runs start, and what it hands to the tree."""

from __future__ import annotations

from fzsolver.branching.activity import Activity
from fzsolver.branching.hints import Hints
from fzsolver.branching.random import Random
from fzsolver.branching.warm_start import hints_for
from fzsolver.common import thresholds
from fzsolver.flatzinc.model import Ranges, Variable
from fzsolver.local.annealing import Annealing
from fzsolver.local.moves import Moves
from fzsolver.local.translation import Translation, Unsuited
from fzsolver.posting.builder import Builder

MOST_LISTED_VALUES = 10_000
FIRST_ACCEPTANCES = 0.3, 0.03, 0.1
RUN_GROWTH = 1.3


class Walker:
    def __init__(self, builder: Builder, searched: set[Variable], random: Random) -> None:
        self.builder, self.random, model = builder, random, builder.model
        self.translation = work = Translation(builder, searched)
        self.sign = {"minimize": 1, "maximize": -1}.get(model.goal, 0) * isinstance(model.objective, Variable)
        self.objective = work.node(model.objective) if self.sign else -1
        families: dict[Ranges, list[int]] = {}
        for variable, leaf in work.leaves.items():
            families.setdefault(variable.domain, []).append(leaf)
        if not families or any([len(each.pairs) > 1 and each.size > MOST_LISTED_VALUES for each in families]):
            raise Unsuited
        listed = [(leaves, list(domain) if len(domain.pairs) > 1 else []) for domain, leaves in families.items()]
        moves = Moves(work.network, random, listed)
        for successors, first, may_loop in work.tours:
            moves.add_group(list(map(work.node, successors)), first, may_loop)
        for operands in sorted(work.distinct, key=len, reverse=True):
            moves.add_group(list(map(work.node, operands)))
        # An objective that nothing defines is only a bound to meet.
        self.is_bound = self.objective in work.leaves.values()
        self.annealing = Annealing(builder.store, moves, self.objective, self.sign)
        self.runs = 0
        work.network.assign(self.first_values())

    def first_values(self) -> dict[int, int]:
        """Whole permutations and tours, as far as the domains allow."""
        work = self.translation
        values: dict[int, int] = {}
        for operands in work.distinct:
            taken = {work.network.value_of(work.node(each)) for each in operands if each not in work.leaves}
            for variable in [each for each in operands if each in work.leaves]:
                low, high = self.builder.lower(variable), self.builder.upper(variable)
                self.builder.engine.spend(5 * len(operands))
                choices = variable.domain & Ranges.between(low, min(high, low + len(operands)))
                if free := [value for value in choices if value not in taken]:
                    taken.add(values.setdefault(work.leaves[variable], free[self.random.below(len(free))]))
        for successors, first, _ in work.tours:
            for place, variable in enumerate(successors):
                if variable in work.leaves and (target := first + (place + 1) % len(successors)) in variable.domain:
                    values[work.leaves[variable]] = target
        return values

    def prepare(self, activity: Activity) -> None:
        """At the root, before each turn. A new run starts from the best solution."""
        annealing, network, objective = self.annealing, self.translation.network, self.builder.model.objective
        if self.sign:
            low, high = self.builder.lower(objective), self.builder.upper(objective)
            annealing.record = (high if self.sign > 0 else -low) + 1
            if self.is_bound:
                network.confine(self.objective, low, high)
                network.assign({self.objective: high if self.sign > 0 else low})
        if annealing.is_cold():
            if activity.has_best() and not (self.is_bound and self.runs % 2):
                leaves = self.translation.leaves.items()
                self.builder.engine.spend(50 * len(leaves))
                network.assign({leaf: self.best_of(activity, each) for each, leaf in leaves if leaf != self.objective})
            length = thresholds.FIRST_ANNEALING_WORK * RUN_GROWTH ** min(self.runs, 30)
            annealing.reheat(int(length), FIRST_ACCEPTANCES[self.runs % len(FIRST_ACCEPTANCES)])
            self.runs += 1

    def best_of(self, activity: Activity, variable: Variable) -> int:
        if self.builder.is_binary(variable):
            return activity.is_true_in_best(self.builder.literal(variable))
        view, offset = self.builder.term(variable)
        return activity.best_bound(view) + offset

    def hints(self) -> Hints:
        values = dict(zip(self.annealing.leaves(), self.annealing.best))
        self.builder.engine.spend(100 * len(values))
        return hints_for(self.builder, [(each, values[leaf]) for each, leaf in self.translation.leaves.items()])


def walker_for(builder: Builder, searched: set[Variable], random: Random) -> Walker | None:
    try:
        return Walker(builder, searched, random)
    except (Unsuited, OverflowError):
        return None
