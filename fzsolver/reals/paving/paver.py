"""Branch and prune into inner boxes, where each point is a solution, and boundary boxes (Vu, Schichl and Sam-Haroud).

A requirement stops running once its negation has no point in the box. What lies outside the hull of all the
negations is cut off as inner.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.intervals.real import (
    Interval,
    double_of,
    hull,
    key_of,
    middle,
    nothing,
    width,
)
from cython.cimports.fzsolver.reals.contractors.contractor import Contractor
from cython.cimports.fzsolver.reals.expressions.system import ABOVE, AT_LEAST, AT_MOST, BELOW, ESSENTIAL, System
from cython.cimports.libc.math import INFINITY
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any

# While a box will still be split, a thinner slab is not worth a box of its own.
THINNEST_SLAB = cython.declare(cython.double, 0.25)
THINNEST_LAST_SLAB = cython.declare(cython.double, 0.02)
NEGATION_ROUNDS = cython.declare(cython.int, 2)


@cython.final
@cython.cclass
class Paver:
    """`inner` and `boundary` hold the boxes so far, each as the low and high ends of the shown leaves in turn."""

    system: System
    contractor: Contractor
    precision: cython.double
    shown: vector[cython.int]
    box: vector[Interval]
    trial: vector[Interval]
    outside: vector[Interval]
    boxes: vector[Interval]
    running: vector[cython.char]
    inner: vector[cython.double]
    boundary: vector[cython.double]
    is_busy: cython.bint
    splits = cython.declare(cython.longlong, visibility="readonly")

    def __init__(self, contractor: Contractor, root: list[Any], shown: list[int], precision: cython.double) -> None:
        self.system = system = contractor.system
        self.contractor = contractor
        self.precision = precision
        self.shown = shown
        self.box.resize(system.dag.size)
        self.trial.resize(system.leaf_count)
        for leaf, (low, high) in enumerate(root):
            self.box[leaf] = Interval(low, high)
        for index in range(system.requirements.size()):
            system.set_running(index, system.is_running[index] and system.requirements[index].role == ESSENTIAL)
        self.push()

    def run(self) -> None:
        system = self.system
        while not self.boxes.empty():
            self.pop()
            self.is_busy = True
            system.engine.spend(20)
            if self.contractor.contract(self.box.data()):
                self.refine()
            self.is_busy = False

    def finish(self) -> tuple[list[float], list[float]]:
        """Whatever is not yet examined counts as boundary."""
        if self.is_busy:
            self.keep(cython.address(self.boundary))
        while not self.boxes.empty():
            self.pop()
            self.keep(cython.address(self.boundary))
        return list(self.inner), list(self.boundary)

    @cython.cfunc
    @cython.exceptval(-1)
    def push(self) -> cython.bint:
        self.boxes.insert(self.boxes.end(), self.box.begin(), self.box.begin() + self.system.leaf_count)
        self.running.insert(self.running.end(), self.system.is_running.begin(), self.system.is_running.end())
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def pop(self) -> cython.bint:
        for leaf in range(self.system.leaf_count - 1, -1, -1):
            self.box[leaf] = self.boxes.back()
            self.boxes.pop_back()
        for index in range(cython.cast(cython.int, self.system.requirements.size()) - 1, -1, -1):
            self.system.set_running(index, self.running.back())
            self.running.pop_back()
        return self.system.list_running()

    @cython.cfunc
    @cython.exceptval(-1)
    def keep(self, kept: cython.pointer[vector[cython.double]]) -> cython.bint:
        for leaf in self.shown:
            kept.push_back(self.box[leaf].low)
            kept.push_back(self.box[leaf].high)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def refine(self) -> cython.bint:
        system = self.system
        self.outside.assign(system.leaf_count, nothing())
        for index in system.running:
            if self.negate(index):
                for leaf in range(system.leaf_count):
                    self.outside[leaf] = hull(self.outside[leaf], self.trial[leaf])
            else:
                system.set_running(index, False)
        system.list_running()
        if system.running.empty():
            return self.keep(cython.address(self.inner))
        self.cut_slabs(THINNEST_SLAB)
        leaf = self.widest()
        if leaf < 0:
            return self.cut_slabs(THINNEST_LAST_SLAB) and self.keep(cython.address(self.boundary))
        whole, cut = self.box[leaf], middle(self.box[leaf])
        self.box[leaf] = Interval(cut, whole.high)
        self.push()
        self.box[leaf] = Interval(whole.low, cut)
        self.splits += 1
        return self.push()

    @cython.cfunc
    @cython.exceptval(-1)
    def negate(self, index: cython.int) -> cython.bint:
        """Leaves in `trial` a box around the points that break the requirement. False if there are none."""
        system = self.system
        requirement = system.requirements[index]
        for leaf in range(system.leaf_count):
            self.trial[leaf] = self.box[leaf]
        if not (system.evaluate(index, self.trial.data()) and system.is_defined(index)):
            return True
        if system.entails(index, system.values[requirement.node]):
            return False
        if requirement.relation not in (AT_MOST, BELOW, AT_LEAST, ABOVE):
            return True
        is_upper: cython.bint = requirement.relation in (AT_MOST, BELOW)
        broken = Interval(requirement.limit.low, INFINITY) if is_upper else Interval(-INFINITY, requirement.limit.high)
        for _ in range(NEGATION_ROUNDS):
            if not system.revise(index, broken, self.trial.data()):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def cut_slabs(self, thinnest: cython.double) -> cython.bint:
        for leaf in range(self.system.leaf_count):
            whole = self.box[leaf]
            low = double_of(key_of(self.outside[leaf].low) - 1)
            high = double_of(key_of(self.outside[leaf].high) + 1)
            if low - whole.low > thinnest * width(whole):
                self.box[leaf] = Interval(whole.low, low)
                self.keep(cython.address(self.inner))
                whole.low = low
            if whole.high - high > thinnest * width(whole):
                self.box[leaf] = Interval(high, whole.high)
                self.keep(cython.address(self.inner))
                whole.high = high
            self.box[leaf] = whole
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def widest(self) -> cython.int:
        """Among the leaves of running requirements that are wider than the precision; -1 if there is none."""
        best: cython.int = -1
        for leaf in range(self.system.leaf_count):
            span = self.box[leaf]
            if (
                self.system.occurrences[leaf] > 0
                and width(span) > self.precision
                and span.low < middle(span) < span.high
            ):
                if best < 0 or width(span) > width(self.box[best]):
                    best = leaf
        return best
