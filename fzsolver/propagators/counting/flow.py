"""Global cardinality by flow (Régin, 1996), in two halves that together keep every value supported (Quimper et al.,
"Improved algorithms for the global cardinality constraint", 2004).

In one half each variable takes a unit from values that give at most their counts. In the other each value takes at
least its count from variables that give one unit. A group of takers that uses up all its givers explains why no other
taker gets anything from those.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import Store, is_false, is_fixed, lower, spend, upper
from cython.cimports.fzsolver.engine.types import COSTLY, Lit, Reason, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.propagators.sparing import Sparing
from cython.cimports.libcpp.vector import vector

NOBODY = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class Flow(Sparing):
    """An arc is `(taker, giver, literal)` and carries a unit if its literal is true. A taker needs the lower bound of
    its view, and a giver has the upper bound of its own. On one side all the views are 1."""

    # By node; the takers come first
    views: vector[View]
    taker_count: cython.int
    arcs_at: vector[vector[cython.int]]
    amounts: vector[i64]
    loads: vector[i64]
    came_by: vector[cython.int]
    visited: vector[i64]
    is_settled: vector[cython.char]
    # By arc. Its ends are kept as their exclusive or, so that each gives the other.
    ends: vector[cython.int]
    literals: vector[Lit]
    is_used: vector[cython.char]
    # The nodes that the latest search reached
    group: vector[cython.int]
    stamp: i64

    def __init__(self, takers: list[int], givers: list[int], arcs: list[tuple[int, int, int]]) -> None:
        self.priority = COSTLY
        self.views = takers + givers
        self.taker_count = len(takers)
        self.arcs_at.resize(self.views.size())
        self.amounts.resize(self.views.size(), 0)
        self.loads.resize(self.views.size(), 0)
        self.came_by.resize(self.views.size(), NOBODY)
        self.visited.resize(self.views.size(), 0)
        for taker, giver, literal in arcs:
            self.arcs_at[taker].push_back(self.ends.size())
            self.arcs_at[len(takers) + giver].push_back(self.ends.size())
            self.ends.push_back(taker ^ (len(takers) + giver))
            self.literals.push_back(literal)
        self.is_used.resize(len(arcs), False)

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for literal in self.literals:
            self.watch_literal(store, literal ^ 1)
        for node in range(cython.cast(cython.int, self.views.size())):
            if not is_fixed(store, self.views[node]):
                self.watch_lower(store, self.views[node] ^ (node >= self.taker_count))
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def filter(self, store: Store) -> cython.bint:
        self.drop_stale_flow(store)
        for taker in range(self.taker_count):
            while self.loads[taker] < self.amounts[taker]:
                giver = self.search(store, taker)
                if giver == NOBODY:
                    return store.fail(self.group_reason(store))
                self.augment(taker, giver)
        self.is_settled.assign(self.views.size(), False)
        for giver in range(self.taker_count, cython.cast(cython.int, self.views.size())):
            if self.loads[giver] < self.amounts[giver]:
                self.settle_those_reaching(store, giver, False)
        for giver in range(self.taker_count, cython.cast(cython.int, self.views.size())):
            if not self.is_settled[giver] and self.search(store, giver) == NOBODY:
                if not self.shut_out_others(store):
                    return False
                self.settle_those_reaching(store, giver, True)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def drop_stale_flow(self, store: Store) -> cython.bint:
        for node in range(cython.cast(cython.int, self.views.size())):
            view = self.views[node]
            self.amounts[node] = max(0, lower(store, view) if node < self.taker_count else upper(store, view))
            for arc in self.arcs_at[node]:
                if self.is_used[arc] and (self.loads[node] > self.amounts[node] or is_false(store, self.literals[arc])):
                    self.is_used[arc] = False
                    self.loads[node] -= 1
                    self.loads[self.ends[arc] ^ node] -= 1
        return spend(store, self.ends.size())

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def leads_from(self, store: Store, node: cython.int, arc: cython.int) -> cython.bint:
        """A taker leads to whoever may give to it, and a giver to those that it gives to."""
        return self.is_used[arc] or (node < self.taker_count and not is_false(store, self.literals[arc]))

    @cython.cfunc
    @cython.exceptval(-2)
    def search(self, store: Store, start: cython.int) -> cython.int:
        """A giver with something to spare that `start` leads to. If there is none, `group` has all that it leads to."""
        self.stamp += 1
        self.visited[start] = self.stamp
        self.group.assign(1, start)
        at: cython.size_t = 0
        while at < self.group.size():
            node = self.group[at]
            at += 1
            spend(store, self.arcs_at[node].size())
            for arc in self.arcs_at[node]:
                other = self.ends[arc] ^ node
                if self.visited[other] != self.stamp and self.leads_from(store, node, arc):
                    self.visited[other], self.came_by[other] = self.stamp, arc
                    if other >= self.taker_count and self.loads[other] < self.amounts[other]:
                        return other
                    self.group.push_back(other)
        return NOBODY

    @cython.cfunc
    @cython.exceptval(check=False)
    def augment(self, taker: cython.int, node: cython.int) -> cython.void:
        self.loads[taker] += 1
        self.loads[node] += 1
        while node != taker:
            self.is_used[self.came_by[node]] = node >= self.taker_count
            node ^= self.ends[self.came_by[node]]

    @cython.cfunc
    @cython.exceptval(-1)
    def settle_those_reaching(self, store: Store, goal: cython.int, within_group: cython.bint) -> cython.bint:
        """They have a way out if the goal has one; or, within its group, they lead to the same nodes as it does."""
        self.is_settled[goal] = True
        self.group.assign(1, goal)
        while not self.group.empty():
            node = self.group.back()
            self.group.pop_back()
            spend(store, self.arcs_at[node].size())
            for arc in self.arcs_at[node]:
                other = self.ends[arc] ^ node
                if not self.is_settled[other] and self.leads_from(store, other, arc):
                    if not within_group or self.visited[other] == self.stamp:
                        self.is_settled[other] = True
                        self.group.push_back(other)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def shut_out_others(self, store: Store) -> cython.bint:
        is_explained: cython.bint = False
        reason: Reason = 0
        for giver in self.group:
            if giver < self.taker_count:
                continue
            for arc in self.arcs_at[giver]:
                if self.visited[self.ends[arc] ^ giver] != self.stamp and not is_false(store, self.literals[arc]):
                    if not is_explained:
                        is_explained, reason = True, self.group_reason(store)
                    if not store.assign(self.literals[arc] ^ 1, reason):
                        return False
        return True

    @cython.cfunc
    def group_reason(self, store: Store) -> Reason:
        for at in range(self.group.size() if store.explaining else 0):
            node = self.group[at]
            if node >= self.taker_count:
                store.note(self.views[node] ^ 1, -self.amounts[node])
                continue
            store.note(self.views[node], self.amounts[node])
            for arc in self.arcs_at[node]:
                if self.visited[self.ends[arc] ^ node] != self.stamp:
                    store.note_literal(self.literals[arc] ^ 1)
        return store.noted()
