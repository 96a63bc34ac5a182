"""Decides whether learning pays, by a race: a subtree that plain backtracking has just refuted is searched again with
learning, and the work of the two is compared. Races take a fixed share of the search, at ever larger scales."""

from __future__ import annotations

from fzsolver.search.tree import Tree

FIRST_RACE_AFTER_FAILURES = 1200
FIRST_RACE_AFTER_WORK = 10_000_000
GROWTH_BETWEEN_RACES = 2.0
# A race's subtree takes at least this share of the work so far, and must turn up within so many times that.
SUBTREE_SHARE = 1 / 24
PATIENCE = 6
# Clauses also help outside the subtree that they came from, which a race cannot see.
HANDICAP = 1.4
MEMORY = 0.5
# A wide variable's literals are never freed.
MOST_WIDE_LITERALS = {"auto": 5_000, "on": 500_000}


class Payoff:
    def __init__(self, tree: Tree, mode: str, may_race: bool, may_restart: bool) -> None:
        self.tree = tree
        self.mode = mode
        self.may_race = may_race and mode == "auto" and not tree.exact.wide_views
        self.may_restart = may_restart
        self.learns = mode != "off"
        self.origin = tree.store.work
        self.next_race = 0.0
        self.waiting_until: float | None = None
        # The running ratio of plain work to learning work
        self.advantage = 1.0

    def review(self) -> None:
        tree = self.tree
        work = tree.store.work - self.origin
        if self.learns and tree.exact.literal_count > MOST_WIDE_LITERALS[self.mode]:
            self.settle(False)
        elif self.waiting_until is not None:
            if work > self.waiting_until:
                self.settle(self.learns)
        elif self.may_race and work > self.next_race and tree.failures > 0:
            if tree.failures > FIRST_RACE_AFTER_FAILURES or work > FIRST_RACE_AFTER_WORK:
                tree.store.explaining = False
                tree.wanted_subtree, tree.counts_from = int(work * SUBTREE_SHARE), tree.store.work
                self.waiting_until = work + PATIENCE * tree.wanted_subtree

    def race(self) -> None:
        plain, learning = self.tree.replay(2 * HANDICAP)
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
