"""Subtour cuts for circuit and subcircuit. The candidates are the cuts of Stoer and Wagner's phases."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import spend
from cython.cimports.fzsolver.engine.types import TRUE
from cython.cimports.fzsolver.relaxation.combination import Combination
from cython.cimports.fzsolver.relaxation.cuts.subtours import Arc
from cython.cimports.fzsolver.relaxation.pool import Pool
from cython.cimports.libcpp.vector import vector

ALWAYS = cython.declare(cython.int, -1)
LEAST_EXCESS = cython.declare(cython.double, 0.01)
MOST_GROUPS = cython.declare(cython.size_t, 400)


@cython.final
@cython.cclass
class Subtours:
    pool: Pool
    cut: Combination
    arcs: vector[vector[Arc]]
    # By node: its own loop, as a list of at most one arc
    loops: vector[vector[Arc]]
    group_of: vector[cython.int]
    groups: vector[vector[cython.int]]
    is_inside: vector[cython.char]

    def __init__(self, pool: Pool, count: int, arcs: list[tuple[int, int, int]]) -> None:
        """An arc is `(tail, head, literal)`."""
        self.pool, self.cut = pool, Combination(pool)
        self.arcs.resize(count)
        self.loops.resize(count)
        for tail, head, literal in arcs:
            arc: Arc = Arc(head, ALWAYS if literal == TRUE else pool.column_of[~literal])
            self.arcs[tail].push_back(arc)
            if tail == head:
                self.loops[tail].push_back(arc)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def value(self, arc: Arc) -> cython.double:
        return 1 if arc.column == ALWAYS else self.pool.columns[arc.column].value

    @cython.cfunc
    @cython.exceptval(check=False)
    def absence(self, node: cython.int) -> cython.double:
        return 0 if self.loops[node].empty() else self.value(self.loops[node][0])

    def separate(self) -> bool:
        self.shrink()
        size: cython.int = self.groups.size()
        if size < 2 or self.groups.size() > MOST_GROUPS:
            return False
        flows: vector[cython.double] = vector[cython.double](size * size)
        for tail in range(self.arcs.size()):
            for arc in self.arcs[tail]:
                if self.group_of[tail] != self.group_of[arc.head]:
                    flows[self.group_of[tail] * size + self.group_of[arc.head]] += self.value(arc)
                    flows[self.group_of[arc.head] * size + self.group_of[tail]] += self.value(arc)
        alive: vector[cython.int] = vector[cython.int]()
        for group in range(size):
            alive.push_back(group)
        found: cython.bint = False
        while alive.size() > 1:
            spend(self.pool.store, alive.size() * alive.size())
            pulls: vector[cython.double] = vector[cython.double](size)
            for done in range(1, alive.size()):
                best = done
                for at in range(done, alive.size()):
                    pulls[alive[at]] += flows[alive[done - 1] * size + alive[at]]
                    if pulls[alive[at]] > pulls[alive[best]]:
                        best = at
                alive[done], alive[best] = alive[best], alive[done]
            last = alive.back()
            alive.pop_back()
            found |= pulls[last] < 2 - LEAST_EXCESS and self.offer(last, pulls[last] / 2)
            for other in alive:
                flows[alive.back() * size + other] += flows[last * size + other]
                flows[other * size + alive.back()] += flows[last * size + other]
            self.groups[alive.back()].insert(
                self.groups[alive.back()].end(), self.groups[last].begin(), self.groups[last].end()
            )
        return found

    @cython.cfunc
    def shrink(self) -> None:
        """Nodes that a whole arc joins stay together."""
        count: cython.int = self.arcs.size()
        neighbours: vector[vector[cython.int]] = vector[vector[cython.int]](count)
        for tail in range(count):
            self.pool.store.work += 2 * self.arcs[tail].size()
            for arc in self.arcs[tail]:
                if self.value(arc) > 1 - 1e-6:
                    neighbours[tail].push_back(arc.head)
                    neighbours[arc.head].push_back(tail)
        self.group_of.assign(count, -1)
        self.groups.clear()
        for start in range(count):
            if self.group_of[start] < 0:
                members: vector[cython.int] = vector[cython.int](1, start)
                self.group_of[start] = self.groups.size()
                at: cython.size_t = 0
                while at < members.size():
                    for other in neighbours[members[at]]:
                        if self.group_of[other] < 0:
                            self.group_of[other] = self.groups.size()
                            members.push_back(other)
                    at += 1
                self.groups.push_back(members)

    @cython.cfunc
    @cython.exceptval(-1)
    def offer(self, group: cython.int, outflow: cython.double) -> cython.bint:
        """If a node inside and a node outside are both on the tour, the arcs inside are fewer than the nodes."""
        count: cython.int = self.arcs.size()
        is_small: cython.bint = 2 * self.groups[group].size() <= self.arcs.size()
        self.is_inside.assign(count, not is_small)
        for node in self.groups[group]:
            self.is_inside[node] = is_small
        surest: vector[cython.int] = vector[cython.int](2, -1)
        for node in range(count):
            if surest[self.is_inside[node]] < 0 or self.absence(node) < self.absence(surest[self.is_inside[node]]):
                surest[self.is_inside[node]] = node
        if outflow + self.absence(surest[0]) + self.absence(surest[1]) > 1 - LEAST_EXCESS:
            return False
        self.cut.clear()
        self.cut.limit = -1
        for node in range(count):
            if self.is_inside[node]:
                self.cut.limit += 1
                for arc in self.arcs[node]:
                    if self.is_inside[arc.head] and not (arc.head == node == surest[1]):
                        self.add(arc, 1)
        for arc in self.loops[surest[0]]:
            self.add(arc, -1)
        return self.cut.offer("subtour")

    @cython.cfunc
    def add(self, arc: Arc, weight: cython.double) -> None:
        if arc.column == ALWAYS:
            self.cut.limit -= weight
        else:
            self.cut.add_term(arc.column, weight)
