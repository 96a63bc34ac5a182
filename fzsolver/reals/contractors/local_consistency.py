"""HC4, box consistency and BC4, as surveyed by Renker and Ahriz: a queue of requirements, each revised on its own."""

import cython
from cython.cimports.fzsolver.intervals.real import (
    Interval,
    cofactor_within,
    has_shrunk,
    is_empty,
    meet,
    middle,
    minus,
    plus,
    point,
    width,
)
from cython.cimports.fzsolver.reals.contractors.contractor import Contractor
from cython.cimports.fzsolver.reals.expressions.system import System
from cython.cimports.libc.math import INFINITY
from cython.cimports.libcpp.vector import vector

RATIO = cython.declare(cython.double, 0.9)
REVISIONS_PER_REQUIREMENT = cython.declare(cython.size_t, 60)
MOST_SLICES = cython.declare(cython.int, 200)


@cython.final
@cython.cclass
class LocalConsistency(Contractor):
    """`by_hull` applies HC4Revise. `by_box` shaves a variable down to slices of `slice_share` of its width.

    With both it is BC4, which shaves only the variables that occur more than once in the requirement.
    """

    by_hull: cython.bint
    by_box: cython.bint
    slice_share: cython.double
    queue: vector[cython.int]
    is_queued: vector[cython.char]
    before: vector[Interval]
    paths: vector[cython.double]
    slices: vector[Interval]

    def __init__(self, system: System, by_hull: cython.bint, by_box: cython.bint, slice_share: cython.double) -> None:
        Contractor.__init__(self, system)
        self.by_hull, self.by_box, self.slice_share = by_hull, by_box, slice_share
        self.before.resize(system.leaf_count)
        self.paths.resize(system.dag.size)

    @cython.cfunc
    @cython.exceptval(-1)
    def contract(self, box: cython.pointer[Interval]) -> cython.bint:
        self.queue = self.system.running
        return self.propagate(box)

    @cython.cfunc
    @cython.exceptval(-1)
    def contract_after(self, box: cython.pointer[Interval], leaf: cython.int) -> cython.bint:
        self.queue = self.system.users[leaf]
        return self.propagate(box)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, box: cython.pointer[Interval]) -> cython.bint:
        system = self.system
        self.is_queued.assign(system.requirements.size(), False)
        for index in self.queue:
            self.is_queued[index] = True
        at: cython.size_t = 0
        while at < min(self.queue.size(), REVISIONS_PER_REQUIREMENT * system.requirements.size()):
            index = self.queue[at]
            at += 1
            self.is_queued[index] = False
            if not system.is_running[index]:
                continue
            for leaf in system.scopes[index]:
                if leaf < system.leaf_count:
                    self.before[leaf] = box[leaf]
            if not self.revise(index, box):
                return False
            for leaf in system.scopes[index]:
                if leaf < system.leaf_count and has_shrunk(self.before[leaf], box[leaf], RATIO):
                    for user in system.users[leaf]:
                        if not self.is_queued[user]:
                            self.is_queued[user] = True
                            self.queue.push_back(user)
            system.engine.spend(0)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def revise(self, index: cython.int, box: cython.pointer[Interval]) -> cython.bint:
        system = self.system
        if self.by_hull and not system.revise(index, system.requirements[index].range, box):
            return False
        if not self.by_box:
            return True
        self.count_paths(index)
        for leaf in system.scopes[index]:
            if leaf < system.leaf_count and (not self.by_hull or self.paths[leaf] > 1):
                if not (self.shave(index, leaf, box, False) and self.shave(index, leaf, box, True)):
                    return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def count_paths(self, index: cython.int) -> cython.bint:
        scope = cython.address(self.system.scopes[index])
        for node in scope[0]:
            self.paths[node] = node == scope.back()
        for at in range(cython.cast(cython.int, scope.size()) - 1, -1, -1):
            node = scope[0][at]
            for edge in range(self.system.dag.nodes[node].first, self.system.dag.nodes[node].end):
                self.paths[self.system.dag.children[edge]] += self.paths[node]
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def shave(
        self, index: cython.int, leaf: cython.int, box: cython.pointer[Interval], from_above: cython.bint
    ) -> cython.bint:
        """Moves one bound to the outermost slice that evaluation cannot refute, by bisection and Newton steps."""
        whole = box[leaf]
        self.slices.assign(1, whole)
        tried: cython.int = 0
        while not self.slices.empty():
            box[leaf] = self.slices.back()
            self.slices.pop_back()
            part = self.system.rounded(leaf, self.newton_step(index, leaf, box))
            if is_empty(part):
                continue
            cut = middle(part)
            tried += 1
            if width(part) <= self.slice_share * width(whole) or not part.low < cut < part.high or tried > MOST_SLICES:
                box[leaf] = Interval(whole.low, part.high) if from_above else Interval(part.low, whole.high)
                return True
            self.slices.push_back(Interval(part.low, cut) if from_above else Interval(cut, part.high))
            self.slices.push_back(Interval(cut, part.high) if from_above else Interval(part.low, cut))
        return False

    @cython.cfunc
    @cython.exceptval(check=False)
    def newton_step(self, index: cython.int, leaf: cython.int, box: cython.pointer[Interval]) -> Interval:
        system, part = self.system, box[leaf]
        node, allowed = system.requirements[index].node, system.requirements[index].range
        if not system.evaluate(index, box) or is_empty(meet(system.values[node], allowed)):
            return Interval(INFINITY, -INFINITY)
        if not system.differentiate(index):
            return part
        slope, centre = system.adjoints[leaf], point(middle(part))
        box[leaf] = centre
        if not system.evaluate(index, box):
            return part
        step = cofactor_within(minus(part, centre), minus(allowed, system.values[node]), slope)
        return step if is_empty(step) else meet(part, plus(centre, step))
