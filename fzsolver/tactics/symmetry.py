"""Searches with the model's symmetries broken.

They are broken only under an assumption, so other tactics keep every solution, and no clause that is shared rests on
it. Some image of each solution meets the assumption, so once that is refuted there is none.
"""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Generator
from fzsolver.engine.constants import TRUE
from fzsolver.search.tree import PAUSED
from fzsolver.tactics.tactic import Arena, Tactic

SHARE = 0.7


class SymmetryTactic(Tactic):
    name = "symmetry"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        size = len(arena.builder.model.constraints)
        self.is_possible = (
            not (arena.has_floats or self.tree.exact.wide_views) and 2 * size < thresholds.MOST_SYMMETRY_VERTICES
        )
        self.due = self.tree.store.work + thresholds.SYMMETRY_AFTER_WORK + thresholds.SYMMETRY_PER_CONSTRAINT * size
        self.condition: int | None = None

    def share(self) -> float:
        return SHARE * (self.is_possible and self.tree.store.work > self.due)

    def take_turn(self) -> Generator[int, None, int]:
        builder = self.arena.builder
        if not self.tree.settle():
            return PAUSED
        if self.condition is None:
            self.condition = self.post()
            self.is_possible = self.condition is not None
            return PAUSED
        if builder.is_true(self.condition ^ 1):
            builder.implies(TRUE, self.condition)
        self.tree.assume([(~self.condition, 0)])
        return (yield from self.explore(next(self.limits)))

    def post(self) -> int | None:
        from fzsolver.posting.late.recognised import LARGEST_CLIQUE
        from fzsolver.posting.late.symmetries import break_symmetries
        from fzsolver.presolve.automorphisms import symmetries

        builder = self.arena.builder
        if not (found := symmetries(builder.model, builder.engine.spend)):
            return None
        condition: int = builder.store.new_literal()
        if builder.store.witness is not None:
            builder.store.witness.define_literal(condition, False)
        break_symmetries(
            builder, condition, found, [*builder.shared.get(LARGEST_CLIQUE, ()), *self.arena.plan.variables]
        )
        return condition
