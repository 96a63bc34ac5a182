"""Presolve for a model that has not been easy: adds the globals that it only writes out, and later probes."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Generator
from fzsolver.search.tree import PAUSED
from fzsolver.tactics.tactic import Arena, Tactic

URGENT = 1000.0
# Probing takes at most this share of the work before it.
PROBING_SHARE = 0.3
EXCLUSION_WORK = 2_000_000


class RecognitionTactic(Tactic):
    name = "recognition"

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        work, size = self.tree.store.work, len(arena.builder.model.constraints)
        recognising = work + thresholds.RECOGNISE_AFTER_WORK + thresholds.RECOGNISE_PER_CONSTRAINT * size
        self.steps = [(recognising, self.recognise), (work + thresholds.PROBE_AFTER_WORK, self.probe)]
        self.steps += [(recognising + thresholds.GROUP_AFTER_WORK, self.group)] * bool(arena.sign)
        self.steps.sort(key=lambda step: step[0])

    def share(self) -> float:
        return URGENT * (bool(self.steps) and self.tree.store.work > self.steps[0][0])

    def take_turn(self) -> Generator[int, None, int]:
        yield PAUSED
        if self.tree.settle():
            self.steps.pop(0)[1]()
        return PAUSED

    def recognise(self) -> None:
        from fzsolver.posting.late.recognised import post_recognised

        post_recognised(self.arena.builder, self.arena.sign)

    def probe(self) -> None:
        from fzsolver.tactics.probing import probe

        probe(self.tree.engine, int(PROBING_SHARE * thresholds.PROBE_AFTER_WORK))

    def group(self) -> None:
        from fzsolver.posting.late.choices import group_costs
        from fzsolver.posting.late.objective import as_sum, bound_objective
        from fzsolver.tactics.probing import exclusions

        builder, sign = self.arena.builder, self.arena.sign
        terms = as_sum(builder, sign)
        if terms and (
            grouped := group_costs(builder, *terms, lambda each: exclusions(builder.engine, each, EXCLUSION_WORK))
        ):
            bound_objective(builder, sign, *grouped)
            self.arena.grouped_costs = grouped
