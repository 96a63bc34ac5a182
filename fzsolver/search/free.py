"""Free search: several tactics take turns on one tree, sharing its clauses and its best solution.

The tactic that has had the least work for its share goes next, and a tactic's share grows with its recent success.
"""

from __future__ import annotations

from fzsolver import thresholds
from fzsolver.hints import TYPE_CHECKING, Iterator
from fzsolver.posting.builder import Inconsistent
from fzsolver.search.probing import probe
from fzsolver.search.tactics import ActivityTactic, CoreTactic, NeighbourhoodTactic, PlanTactic, Tactic
from fzsolver.search.tree import PAUSED, SOLUTION

if TYPE_CHECKING:
    from fzsolver.search.driver import Driver

# Probing takes at most this share of the work before it.
PROBING_SHARE = 0.3
SUCCESS_BONUS = 4.0
# Success fades by half as a tactic does this share of the work so far.
SUCCESS_HALF_LIFE = 0.08


class FreeSearch:
    """With `follows_plan`, only the model's own search and its `relax_and_reconstruct` take part."""

    def __init__(self, driver: Driver, follows_plan: bool) -> None:
        self.driver = driver
        self.tree = tree = driver.tree
        self.origin = tree.store.work
        self.activity = tree.track_activity()
        self.tactics: list[Tactic] = [PlanTactic(driver)]
        if not follows_plan:
            self.tactics.append(ActivityTactic(driver, self.activity))
        if driver.sign and not driver.windows:
            self.tactics.append(NeighbourhoodTactic(driver, self.tactics[-1].brancher, self.activity))
            if not follows_plan:
                from fzsolver.search.relaxed import RelaxedTactic
                from fzsolver.search.wandering import WanderingTactic

                self.tactics += [CoreTactic(driver, self.tactics[1].brancher), RelaxedTactic(driver)]
                self.tactics.append(WanderingTactic(driver, self.activity))
        self.has_probed = follows_plan

    def run(self) -> Iterator[int]:
        tree, store = self.tree, self.tree.store
        while not tree.exhausted:
            tactic = min([each for each in self.tactics if each.share() > 0], key=lambda each: each.spent)
            start = store.work
            if store.witness is not None:
                store.witness.actor = type(tactic).__name__
            try:
                tree.assume([])
                self.driver.at_root()
                self.probe_once()
                if tree.exhausted:
                    return
                outcome = yield from tactic.take_turn()
            except Inconsistent:
                return
            work = store.work - start + 1000
            tactic.success *= 0.5 ** (work / (SUCCESS_HALF_LIFE * (store.work - self.origin + 1000)))
            level = tactic.spent
            tactic.spent += work / (tactic.share() * (1 + SUCCESS_BONUS * tactic.success) or 1)
            for idle in self.tactics:
                idle.spent = max(idle.spent, level)
            if outcome == SOLUTION:
                tactic.success = 1.0
                self.activity.remember_solution()
            yield SOLUTION if outcome == SOLUTION else PAUSED

    def probe_once(self) -> None:
        if not self.has_probed and self.tree.store.work - self.origin > thresholds.PROBE_AFTER_WORK:
            self.has_probed = True
            if not self.tree.exhausted:
                probe(self.tree.engine, int(PROBING_SHARE * thresholds.PROBE_AFTER_WORK))
