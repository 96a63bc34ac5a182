"""Core-guided search: assumes that the terms of the objective are at their best, and learns from the refutation."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import TYPE_CHECKING, Generator
from fzsolver.search.tree import PAUSED, REFUTED, SOLUTION
from fzsolver.tactics.tactic import Arena, Tactic

if TYPE_CHECKING:
    from fzsolver.tactics.core_sums import Cores

SHARE = 0.5
# Cores do best on costs that fall into groups.
GROUPED_BONUS = 4


class CoreTactic(Tactic):
    name = "cores"
    reward = 150.0

    def __init__(self, arena: Arena) -> None:
        super().__init__(arena)
        self.is_possible = True
        self.cores: Cores | None = None
        self.found: list[list[int]] = []
        self.known_costs: object = None
        self.misses = 0
        self.spent = thresholds.CORES_AFTER_WORK

    def share(self) -> float:
        bonus = 0 if self.arena.grouped_costs is None else GROUPED_BONUS / (1 + self.misses)
        return self.is_possible * SHARE * (1 + bonus) / (1 + self.misses / 3)

    def take_turn(self) -> Generator[int, None, int]:
        tree = self.tree
        if not tree.settle():
            return PAUSED
        while self.cores is not None and self.found:
            self.cores.reformulate(self.found.pop())
        if self.cores is None or self.known_costs is not self.arena.grouped_costs:
            from fzsolver.posting.late.objective import as_sum
            from fzsolver.tactics.core_sums import Cores

            terms = self.arena.grouped_costs or as_sum(self.arena.builder, self.arena.sign)
            self.known_costs, self.misses = self.arena.grouped_costs, 0
            self.is_possible = terms is not None
            if terms is None:
                return PAUSED
            self.cores = Cores(self.arena.builder, self.arena.sign, *terms)
        assumed = self.cores.assumptions()
        tree.brancher, end = self.brancher, tree.store.work + thresholds.WORK_BETWEEN_PAUSES
        outcome = REFUTED
        while outcome == REFUTED and tree.store.work < end:
            tree.assume(assumed)
            tree.engine.spend(5 * len(assumed))
            outcome = yield from self.search(thresholds.CORE_FAILURES * (1 + self.misses // 2))
            self.misses = self.misses + 1 if outcome == PAUSED else self.misses // 2
            if outcome == REFUTED:
                place = assumed.index((core := tree.core())[0])
                shrunk, core = self.shrink(core)
                outcome = REFUTED if shrunk == PAUSED else shrunk
                self.found.append([~subject for subject, _ in core])
                # The next core is disjoint from this one, and likelier among those that have not been reached.
                members = set(core)
                assumed = [each for each in assumed[place:] + assumed[:place] if each not in members]
                if not assumed:
                    break
            elif outcome in (SOLUTION, PAUSED) and not self.found:
                self.cores.widen()
        return outcome

    def shrink(self, core: list[tuple[int, int]]) -> tuple[int, list[tuple[int, int]]]:
        """A core comes with its last assumption first. Asking again in that order often finds a smaller one."""
        while len(core) > 2:
            self.tree.assume(core)
            outcome = self.tree.explore(thresholds.SHRINK_FAILURES)
            smaller = self.tree.core() if outcome == REFUTED else core
            if len(smaller) == len(core):
                return outcome, core
            core = smaller
        return REFUTED, core
