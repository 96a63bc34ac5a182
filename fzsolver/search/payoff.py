"""Decides whether learning pays, by a race: a subtree that plain backtracking has just refuted is searched again with
learning, and the work of the two is compared. Races take a fixed share of the search, at ever larger scales."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.search.tree import Tree

GROWTH_BETWEEN_RACES = 2.0
# A race's subtree takes at least this share of the work so far, and must turn up within so many times that.
SUBTREE_SHARE = 1 / 24
PATIENCE = 6
# A unit of work takes nearly twice as long with learning.
HANDICAP = 0.55
LONGEST_REPLAY = 2.5
MEMORY = 0.5


class Payoff:
    def __init__(self, tree: Tree, mode: str, may_race: bool, may_restart: bool) -> None:
        self.tree = tree
        self.may_race = may_race and mode == "auto"
        self.most_literals = (
            thresholds.MOST_WIDE_LITERALS if may_race or mode == "on" else thresholds.MOST_WIDE_LITERALS_WITHOUT_RACES
        )
        self.may_restart = may_restart
        self.learns = mode != "off"
        self.origin = tree.store.work
        self.next_race = 0.0
        self.waiting_until: float | None = None
        # The running ratio of plain work to learning work
        self.advantage = 1.0

    def start_plain(self) -> None:
        """Learning must then win a race before it is paid for."""
        if self.may_race:
            self.learns = self.tree.store.explaining = False
            self.next_race = thresholds.FIRST_RACE_AFTER_WORK

    def review(self) -> None:
        tree = self.tree
        work = tree.store.work - self.origin
        if self.learns and tree.exact.literal_count > self.most_literals:
            self.may_race = False
            self.settle(False)
        elif self.waiting_until is not None:
            if work > self.waiting_until:
                self.look_for_subtree(tree.wanted_subtree // 4)
        elif self.may_race and work > self.next_race and tree.failures > 0:
            if tree.failures > thresholds.FIRST_RACE_AFTER_FAILURES or work > thresholds.FIRST_RACE_AFTER_WORK:
                self.look_for_subtree(int(work * SUBTREE_SHARE))

    def look_for_subtree(self, size: int) -> None:
        """Where even a small subtree always holds a solution, there is little for clauses to prune."""
        tree = self.tree
        if size < thresholds.SMALLEST_SUBTREE:
            self.settle(False)
            return
        tree.store.explaining = False
        tree.wanted_subtree, tree.counts_from = size, tree.store.work
        self.waiting_until = tree.store.work - self.origin + PATIENCE * size

    def race(self) -> None:
        plain, learning = self.tree.replay(LONGEST_REPLAY)
        self.advantage = self.advantage**MEMORY * min(HANDICAP * plain / max(learning, 1), 16)
        self.settle(self.advantage > 1)

    def settle(self, learns: bool) -> None:
        tree = self.tree
        self.learns = tree.store.explaining = learns
        self.waiting_until, tree.wanted_subtree = None, 0
        self.next_race = (tree.store.work - self.origin) * GROWTH_BETWEEN_RACES
        if not learns:
            tree.drop_clauses()
        elif self.may_restart:
            # Flips explain themselves by every decision, which would make for poor clauses.
            tree.restart()
