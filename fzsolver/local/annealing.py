"""Simulated annealing on the objective plus weighted violations.

A constraint's weight grows while it stays broken (Morris, "The breakout method", 1993). The temperature is set by how
often a feasible move uphill is taken, so the objective's scale does not matter.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import Store, spend
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.local.moves import Moves
from cython.cimports.fzsolver.local.network import Network
from cython.cimports.libc.math import INFINITY, exp, log, pow
from cython.cimports.libcpp.vector import vector

FIRST_WEIGHT = cython.declare(cython.float, 3)
HEAVIEST = cython.declare(cython.float, 1e12)
GROWTH = cython.declare(cython.float, 1.15)
FADING = cython.declare(cython.float, 0.9)
LONGEST_CHAIN = cython.declare(cython.int, 3)
UPHILL_WINDOW = cython.declare(cython.int, 100)
LAST_ACCEPTANCE = cython.declare(cython.double, 0.002)


@cython.final
@cython.cclass
class Annealing:
    """It lowers `sign * objective`, where the objective is a node, or -1 for none."""

    store: Store
    network: Network
    moves: Moves
    objective: cython.int
    sign: cython.int
    coldness: cython.double
    # The share of uphill moves to take at the start of this run, and how far it has come
    first_acceptance: cython.double
    length: i64
    age: i64
    steps: i64
    uphill: cython.int
    taken: cython.double
    heavy: vector[cython.int]
    # The best feasible values of the leaves that beat `record`
    best = cython.declare(vector[i64], visibility="readonly")
    record = cython.declare(cython.double, visibility="public")

    def __init__(self, store: Store, moves: Moves, objective: cython.int, sign: cython.int) -> None:
        self.store, self.network, self.moves = store, moves.network, moves
        self.objective, self.sign = objective, sign
        self.coldness, self.record = 1, INFINITY
        self.length = self.age = self.steps = 0
        for index in range(self.network.nodes.size()):
            self.network.nodes[index].weight = FIRST_WEIGHT

    def reheat(self, length: i64, first_acceptance: cython.double) -> None:
        """Starts a run of so much work."""
        self.length, self.age, self.first_acceptance = length, 0, first_acceptance

    def is_cold(self) -> bool:
        return self.age >= self.length

    def leaves(self) -> list[int]:
        return list(self.moves.leaves)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def cost(self) -> cython.double:
        return self.sign * self.network.nodes[self.objective].value if self.objective >= 0 else 0

    def run(self, work: i64) -> bool:
        """Returns whether it has beaten the record."""
        network = self.network
        end: i64 = self.store.work + work
        has_improved: cython.bint = False
        period: i64 = 20 + self.moves.leaves.size() // 4
        while self.store.work < end:
            if network.broken.empty() and self.cost() < self.record:
                has_improved, self.record = True, self.cost()
                self.best.clear()
                for leaf in self.moves.leaves:
                    self.best.push_back(network.nodes[leaf].value)
                network.work += self.best.size() >> 1
                if self.objective < 0 or network.nodes[self.objective].level == 0:
                    break
            self.step()
            self.steps += 1
            if self.steps % period == 0:
                self.reweigh(self.steps % (8 * period) == 0)
            spend(self.store, 8 + (network.work >> 1))
            self.age += 8 + (network.work >> 1)
            network.work = 0
        return has_improved

    @cython.cfunc
    @cython.exceptval(-1)
    def propose(self) -> cython.bint:
        moves, network = self.moves, self.network
        moves.moved.clear()
        if not network.broken.empty() and moves.draw(10) < (5 if self.objective >= 0 else 9):
            return moves.mend(network.broken[moves.draw(network.broken.size())])
        leaf: cython.int = -1
        if self.objective >= 0 and moves.draw(2):
            leaf = moves.descend(self.objective, -self.sign)
        return moves.shake(leaf if leaf >= 0 else moves.leaves[moves.draw(moves.leaves.size())])

    @cython.cfunc
    @cython.exceptval(-1)
    def step(self) -> cython.bint:
        network, before = self.network, self.cost()
        allowance: cython.double = -log(1 - self.moves.random.fraction())
        is_made = self.propose()
        network.settle()
        for link in range(LONGEST_CHAIN + 1):
            if not is_made:
                break
            climb: cython.double = self.coldness * (self.cost() - before)
            if climb > 0 and network.rise == 0:
                self.regulate(climb)
            if network.rise + climb <= allowance:
                return network.commit()
            is_made = link < LONGEST_CHAIN and network.rise > 0 and self.moves.follow_up()
            network.settle()
        return network.undo()

    @cython.cfunc
    @cython.exceptval(check=False)
    def regulate(self, climb: cython.double) -> cython.void:
        self.uphill += 1
        self.taken += exp(-climb)
        if self.uphill == UPHILL_WINDOW:
            progress: cython.double = min(1.0, self.age / (self.length + 1.0))
            wanted = self.first_acceptance * pow(LAST_ACCEPTANCE / self.first_acceptance, progress)
            self.coldness *= 1.1 if self.taken > wanted * UPHILL_WINDOW else 1 / 1.1
            self.coldness = min(max(self.coldness, 1e-15), 100.0)
            self.uphill, self.taken = 0, 0

    @cython.cfunc
    @cython.exceptval(-1)
    def reweigh(self, fades: cython.bint) -> cython.bint:
        nodes = self.network.nodes.data()
        for index in self.network.broken:
            if nodes[index].weight == FIRST_WEIGHT:
                self.heavy.push_back(index)
            nodes[index].weight = min(nodes[index].weight * GROWTH, HEAVIEST)
        kept: cython.size_t = 0
        if fades:
            for index in self.heavy:
                nodes[index].weight = max(FIRST_WEIGHT, nodes[index].weight * (FADING if self.objective < 0 else 0.98))
                self.heavy[kept] = index
                kept += nodes[index].weight > FIRST_WEIGHT
            self.network.work += self.heavy.size()
            self.heavy.resize(kept)
        self.network.work += self.network.broken.size()
        return True
