"""The propagators through which the contractors act on the engine."""

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, is_false, is_true
from cython.cimports.fzsolver.engine.types import CHEAP, COSTLY, TRUE, Lit, Reason
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import Interval, has_shrunk, meet
from cython.cimports.fzsolver.reals.contractors.contractor import Contractor
from cython.cimports.fzsolver.reals.expressions.link import Link
from cython.cimports.libcpp.vector import vector

# A smaller gain is not worth an event, and would let two constraints creep.
WORTH_WRITING = cython.declare(cython.double, 0.98)
WORTH_REPEATING = cython.declare(cython.double, 0.8)


@cython.final
@cython.cclass
class Contraction(Propagator):
    """Runs a contractor on all the running requirements together."""

    link: Link
    contractor: Contractor
    box: vector[Interval]
    result: vector[Interval]
    last_epoch: i64
    last_running: cython.size_t
    last_demand: cython.double
    is_dormant: cython.bint

    def __init__(self, link: Link, contractor: Contractor, is_dormant: bool) -> None:
        """A dormant one watches nothing, and runs only when search wakes it."""
        self.is_dormant = is_dormant
        self.link = link
        self.contractor = contractor
        self.priority = COSTLY
        self.box.resize(link.system.dag.size)
        self.result.resize(link.system.leaf_count)
        self.last_epoch = -1

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        return self.is_dormant or watch_everything(self, store, self.link)

    def wake(self) -> None:
        self.is_dormant = False
        self.link.system.engine.schedule(self.identity)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        if self.is_dormant:
            return True
        link, system, box = self.link, self.link.system, self.box.data()
        link.read(box)
        if self.is_stale(store):
            return True
        if not self.contractor.contract(box) or self.is_refuted():
            return store.fail(link.everything())
        reason = link.everything()
        for leaf in range(system.leaf_count):
            self.result[leaf] = box[leaf]
            if not link.write(leaf, box[leaf], reason):
                return False
        if link.goal < 0:
            return True
        return link.raise_lower(
            link.goal_view ^ 1, False, -system.values[system.requirements[link.goal].node].high, reason
        )

    @cython.cfunc
    @cython.exceptval(-1)
    def is_stale(self, store: Store) -> cython.bint:
        """Whether too little has changed since the last run at this node."""
        system = self.link.system
        demand: cython.double = 0 if self.link.goal < 0 else system.requirements[self.link.goal].range.low
        stale: cython.bint = store.epoch == self.last_epoch and system.running.size() == self.last_running
        stale = stale and demand == self.last_demand
        for leaf in range(system.leaf_count if stale else 0):
            ratio = 1.0 if system.is_integer[leaf] else WORTH_REPEATING
            stale = stale and not has_shrunk(self.result[leaf], meet(self.result[leaf], self.box[leaf]), ratio)
        self.last_epoch, self.last_running, self.last_demand = store.epoch, system.running.size(), demand
        return stale

    @cython.cfunc
    @cython.exceptval(-1)
    def is_refuted(self) -> cython.bint:
        """Contractors work on closed intervals, so strictness is checked here."""
        system = self.link.system
        if not system.evaluate_running(self.box.data()):
            return True
        for index in system.running:
            system.values[system.requirements[index].node] = meet(
                system.values[system.requirements[index].node], system.requirements[index].range
            )
        for index in system.running:
            if system.refutes(index, system.values[system.requirements[index].node]):
                return True
        return False


@cython.ccall
def watch_everything(propagator: Propagator, store: Store, link: Link) -> cython.bint:
    for view in link.views:
        propagator.watch_bounds(store, view)
    for requirement in link.system.requirements:
        if requirement.condition != TRUE:
            propagator.watch_literal(store, requirement.condition)
    return link.goal < 0 or propagator.watch_lower(store, link.goal_view)


@cython.final
@cython.cclass
class Conditional(Propagator):
    """One requirement under a condition: falsifies the condition when it can, and explains by its own leaves alone."""

    link: Link
    index: cython.int
    condition: Lit
    leaves: vector[cython.int]
    box: cython.pointer[Interval]
    owner: Contraction

    def __init__(self, owner: Contraction, index: cython.int) -> None:
        self.owner, self.link, self.box = owner, owner.link, owner.box.data()
        self.index = index
        self.condition = self.link.system.requirements[index].condition
        self.priority = CHEAP
        for node in self.link.system.scopes[index]:
            if node < self.link.system.leaf_count:
                self.leaves.push_back(node)

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for leaf in self.leaves:
            self.watch_bounds(store, self.link.views[leaf])
        return self.watch_literal(store, self.condition)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        if is_false(store, self.condition):
            return True
        link, system = self.link, self.link.system
        requirement = cython.address(system.requirements[self.index])
        for leaf in self.leaves:
            self.box[leaf] = link.interval(leaf)
        is_possible: cython.bint = system.evaluate(self.index, self.box)
        is_possible = is_possible and not system.refutes(self.index, system.values[requirement.node])
        if is_possible and not is_true(store, self.condition):
            return True
        if not (is_possible and system.revise(self.index, requirement.range, self.box)):
            return store.assign(self.condition ^ 1, self.reason(store))
        for leaf in self.leaves:
            if link.improves(leaf, self.box[leaf], WORTH_WRITING):
                store.note_literal(self.condition)
                if not link.write(leaf, self.box[leaf], self.reason(store)):
                    return False
        return True

    @cython.cfunc
    def reason(self, store: Store) -> Reason:
        for leaf in self.leaves:
            store.note_bounds(self.link.views[leaf])
        return store.noted()
