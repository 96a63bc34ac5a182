"""Runs a group of propagators in a fixed order, instead of in the order in which they wake."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.engine import LED, Engine
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import CHEAP
from cython.cimports.fzsolver.intervals.machine import bit, lowest_bit, u64
from cython.cimports.libcpp.vector import vector


@cython.final
@cython.cclass
class Schedule(Propagator):
    """Each run is one pass through the order. A member may stand in it several times, and runs only if woken."""

    engine: Engine
    order: vector[cython.int]
    places: vector[vector[cython.int]]
    due: vector[u64]
    passed_over: vector[cython.int]

    def __init__(self, engine: Engine, order: list[int]) -> None:
        self.engine = engine
        self.priority = CHEAP
        self.places.resize(engine.slots.size())
        for identity in order:
            self.places[identity].push_back(self.order.size())
            self.order.push_back(identity)
        self.due.resize(self.order.size() // 64 + 1, 0)

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for identity in self.order:
            self.engine.slots[identity].leader, self.engine.slots[identity].queue = self.identity, LED
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        engine = self.engine
        engine.propagations -= 1
        consistent = self.collect(-1)
        for word in range(cython.cast(cython.int, self.due.size())):
            while self.due[word] != 0:
                place = word * 64 + lowest_bit(self.due[word])
                self.due[word] &= ~bit(place)
                identity = self.order[place]
                if not engine.slots[identity].queued:
                    continue
                if consistent:
                    consistent = engine.run(identity) and engine.dispatch() and self.collect(place)
                else:
                    engine.woken_members.push_back(identity)
        for identity in self.passed_over:
            engine.woken_members.push_back(identity)
        self.passed_over.clear()
        return consistent

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def collect(self, reached: cython.int) -> cython.bint:
        """Marks each woken member's next place in this pass. One that has none waits for the next pass."""
        for identity in self.engine.woken_members:
            if self.places[identity].back() <= reached:
                self.passed_over.push_back(identity)
                continue
            for place in self.places[identity]:
                if place > reached:
                    self.due[place >> 6] |= bit(place)
                    break
        self.engine.woken_members.clear()
        return True
