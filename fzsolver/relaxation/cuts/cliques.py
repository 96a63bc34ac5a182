"""Cliques of binaries that exclude one another, grown greedily from the small cliques that single rows give."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import spend
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import add_up
from cython.cimports.fzsolver.relaxation.combination import Combination
from cython.cimports.fzsolver.relaxation.cuts.knapsacks import Item, add_side, read_knapsack, weighs_more
from cython.cimports.fzsolver.relaxation.pool import CUT, Pool
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

WORK_PER_ROUND = cython.declare(i64, 3_000_000)
FRACTIONAL = cython.declare(cython.double, 1e-3)


@cython.final
@cython.cclass
class Cliques:
    pool: Pool
    cut: Combination
    members: vector[vector[cython.int]]
    # By side of a column
    memberships: vector[vector[cython.int]]
    stamps: vector[i64]
    stamp: i64

    def __init__(self, pool: Pool) -> None:
        self.pool, self.cut, self.stamp = pool, Combination(pool), 0
        self.memberships.resize(2 * pool.columns.size())
        self.stamps.resize(2 * pool.columns.size(), 0)
        items: vector[Item] = vector[Item]()
        for index in range(1, cython.cast(cython.int, pool.rows.size())):
            for sign in range(-1, 2 if pool.rows[index].kind != CUT else -1, 2):
                capacity = read_knapsack(pool, index, sign, cython.address(items))
                sort(items.begin(), items.end(), weighs_more)
                count: cython.size_t = 1
                while count < items.size() and -add_up(-items[count - 1].weight, -items[count].weight) > capacity:
                    count += 1
                if count > 1:
                    self.members.resize(self.members.size() + 1)
                    for at in range(count):
                        self.members[self.members.size() - 1].push_back(items[at].side)
                        self.memberships[items[at].side].push_back(self.members.size() - 1)

    def separate(self) -> None:
        ranked = [
            (-self.value(side), side)
            for index in self.pool.active
            for side in (2 * index, 2 * index + 1)
            if self.memberships[side].size() > 1 and FRACTIONAL < self.value(side) < 1 - FRACTIONAL
        ]
        end: i64 = self.pool.store.work + WORK_PER_ROUND
        for _, side in sorted(ranked):
            if self.pool.store.work < end:
                self.grow(side)

    @cython.cfunc
    @cython.exceptval(check=False)
    def value(self, side: cython.int) -> cython.double:
        return 1 - self.pool.columns[side >> 1].value if side & 1 else self.pool.columns[side >> 1].value

    @cython.cfunc
    def mark_neighbours(self, side: cython.int, found: cython.pointer[vector[Item]]) -> None:
        self.stamp += 1
        for clique in self.memberships[side]:
            spend(self.pool.store, self.members[clique].size())
            for other in self.members[clique]:
                if self.stamps[other] != self.stamp and other != side:
                    self.stamps[other] = self.stamp
                    if found != cython.NULL:
                        found.push_back(Item(self.value(other), 0, other))

    @cython.cfunc
    def grow(self, start: cython.int) -> None:
        candidates: vector[Item] = vector[Item]()
        self.mark_neighbours(start, cython.address(candidates))
        sort(candidates.begin(), candidates.end(), weighs_more)
        self.pool.store.work += 10 * candidates.size()
        total = self.value(start)
        self.cut.clear()
        self.cut.limit = 1
        add_side(self.cut, start, 1)
        while not candidates.empty():
            chosen = candidates[0]
            if chosen.weight < FRACTIONAL and total < 1 + FRACTIONAL:
                return
            total += chosen.weight
            add_side(self.cut, chosen.side, 1)
            self.mark_neighbours(chosen.side, cython.NULL)
            kept: cython.size_t = 0
            for at in range(1, candidates.size()):
                if self.stamps[candidates[at].side] == self.stamp:
                    candidates[kept] = candidates[at]
                    kept += 1
            candidates.resize(kept)
        self.cut.offer("clique")
