"""Shaving: a variable loses each outer slice on which another contractor refutes the whole system.

Over hull consistency that is 3B, and over box consistency it is bound consistency. The adaptive form also narrows the
other variables to the hull of what the surviving slices leave, and tries only the variables that have lately paid
(Neveu, Trombettoni and Araya's ACID).
"""

import cython
from cython.cimports.fzsolver.intervals.real import Interval, has_shrunk, hull, is_empty, width
from cython.cimports.fzsolver.reals.contractors.contractor import Contractor
from cython.cimports.fzsolver.reals.contractors.smear import measure_smear
from cython.cimports.libc.math import INFINITY
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

SLICES = cython.declare(cython.int, 8)
NARROWEST = cython.declare(cython.double, 1e-11)
RATIO = cython.declare(cython.double, 0.9)
WORTHWHILE = cython.declare(cython.double, 0.98)
MOST_MISSES = cython.declare(cython.int, 2)
MOST_ROUNDS = cython.declare(cython.int, 20)


@cython.final
@cython.cclass
class Shaving(Contractor):
    inner: Contractor
    is_adaptive: cython.bint
    trial: vector[Interval]
    survivors: vector[Interval]
    has_survivor: cython.bint
    smear: vector[cython.double]
    order: vector[pair[cython.double, cython.int]]

    def __init__(self, inner: Contractor, is_adaptive: cython.bint) -> None:
        Contractor.__init__(self, inner.system)
        self.inner = inner
        self.is_adaptive = is_adaptive
        self.trial.resize(self.system.dag.size)
        self.survivors.resize(self.system.dag.size)

    @cython.cfunc
    @cython.exceptval(-1)
    def contract(self, box: cython.pointer[Interval]) -> cython.bint:
        if not self.inner.contract(box):
            return False
        measure_smear(self.system, box, cython.address(self.smear))
        self.order.clear()
        for leaf in range(self.system.leaf_count):
            if self.smear[leaf] > 0:
                self.order.push_back(pair[cython.double, cython.int](-self.smear[leaf], leaf))
        sort(self.order.begin(), self.order.end())
        misses: cython.int = 0
        for _ in range(1 if self.is_adaptive else MOST_ROUNDS):
            changed: cython.bint = False
            for entry in self.order:
                if not NARROWEST < width(box[entry.second]) < INFINITY:
                    continue
                if not self.shave(box, entry.second):
                    return False
                gained = self.keep_survivors(box, entry.second)
                changed = changed or gained
                misses = 0 if gained else misses + 1
                if self.is_adaptive and misses >= MOST_MISSES:
                    return True
            if not changed:
                break
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def shave(self, box: cython.pointer[Interval], leaf: cython.int) -> cython.bint:
        self.has_survivor = False
        first: cython.int = 0
        last: cython.int = SLICES - 1
        while not self.survives(box, leaf, first, first):
            first += 1
            if first == SLICES:
                return False
        while last > first and not self.survives(box, leaf, last, last):
            last -= 1
        if self.is_adaptive and last - first > 1:
            self.survives(box, leaf, first + 1, last - 1)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def survives(
        self, box: cython.pointer[Interval], leaf: cython.int, first: cython.int, last: cython.int
    ) -> cython.bint:
        whole = box[leaf]
        for node in range(self.system.dag.size):
            self.trial[node] = box[node]
        low = min(whole.high, whole.low + first * (width(whole) / SLICES))
        high = whole.high if last == SLICES - 1 else min(whole.high, whole.low + (last + 1) * (width(whole) / SLICES))
        self.trial[leaf] = self.system.rounded(leaf, Interval(low, high))
        if is_empty(self.trial[leaf]) or not self.inner.contract_after(self.trial.data(), leaf):
            return False
        for node in range(self.system.dag.size):
            self.survivors[node] = (
                hull(self.survivors[node], self.trial[node]) if self.has_survivor else self.trial[node]
            )
        self.has_survivor = True
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def keep_survivors(self, box: cython.pointer[Interval], shaved: cython.int) -> cython.bint:
        """Returns whether the gain was worth the work."""
        if not self.is_adaptive:
            old, box[shaved] = box[shaved], self.survivors[shaved]
            return has_shrunk(old, box[shaved], RATIO)
        gained: cython.bint = False
        for node in range(self.system.dag.size):
            if node < self.system.leaf_count and has_shrunk(box[node], self.survivors[node], WORTHWHILE):
                gained = True
            box[node] = self.survivors[node]
        return gained
