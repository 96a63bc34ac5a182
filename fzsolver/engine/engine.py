"""The propagation loop: clauses first, then propagators from the cheapest queue, until nothing changes."""

import cython
from cython.cimports.fzsolver.common.stop import Stop
from cython.cimports.fzsolver.engine.clauses import Clauses
from cython.cimports.fzsolver.engine.engine import LED, NOBODY, QUEUES, Deferral, Slot
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, make_room_to_save, spend
from cython.cimports.fzsolver.engine.types import CLAUSES_WAIT, NO_VIEW, PRIORITIES, PROPAGATORS_WAIT, Lit, Watcher
from cython.cimports.fzsolver.intervals.machine import append, i64
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds
from fzsolver.common.type_names import Callable

CREEP_ROUNDS = cython.declare(cython.int, 4)


class Engine:
    slots: vector[Slot]
    links: vector[cython.int]
    woken: vector[cython.int]
    tails: vector[cython.int]
    woken_members: vector[cython.int]
    deferred: vector[Deferral]
    clause_failures: vector[i64]

    def __init__(self, stop: Stop) -> None:
        self.store = Store(stop)
        self.clauses = Clauses(self.store)
        self.stop = stop
        self.propagators: list[Propagator] = []
        self.links.resize(QUEUES, 0)
        self.tails = list(range(QUEUES))
        self.propagations = 0
        self.accelerator: Callable[[Engine], bool] | None = None
        self.stalled = False
        self.creep_events, self.creep_events_per_view = thresholds.CREEP_EVENTS, thresholds.CREEP_EVENTS_PER_VIEW

    def add(self, propagator: Propagator) -> cython.bint:
        """Adds a propagator at the root. Returns False if the problem has turned out inconsistent."""
        # A gauge starts from the current bounds, so it must not hear of changes that those already show.
        return self.dispatch() and self.enrol(propagator)

    def enrol(self, propagator: Propagator) -> cython.bint:
        propagator.identity = self.slots.size()
        self.propagators.append(propagator)
        self.slots.push_back(Slot(cython.cast(cython.p_void, propagator), NOBODY, 0, propagator.priority, 0))
        self.links.push_back(0)
        return propagator.attach(self.store) and self.schedule(propagator.identity)

    def propagate(self) -> cython.bint:
        """Returns False on a conflict. Where bounds creep it may stop early, and then sets `stalled`."""
        consistent = self.reach_fixpoint()
        if self.store.witness is not None:
            self.store.witness.check_trail(consistent)
        return consistent

    def reach_fixpoint(self) -> cython.bint:
        for deferral in self.deferred:
            self.schedule(deferral.propagator)
        self.stalled = False
        allowance: i64 = self.creep_events + self.creep_events_per_view * self.store.bounds.size()
        limit: i64 = self.store.trail.size() + allowance
        rounds: cython.int = 0
        while self.dispatch():
            spend(self.store, 0)
            if cython.cast(i64, self.store.trail.size()) > limit:
                rounds += 1
                if rounds > CREEP_ROUNDS:
                    if self.settle_changes():
                        return self.defer_queue()
                    break
                if self.accelerator is not None and not self.accelerator(self):
                    break
                limit = self.store.trail.size() + allowance
                continue
            identity = self.next_in_queue()
            if identity == NOBODY:
                return True
            if not self.run(identity):
                break
        self.clear_queue()
        return False

    def run(self, identity: cython.int) -> cython.bint:
        self.slots[identity].queued = False
        self.propagations += 1
        self.store.work += 3
        propagator: Propagator = cython.cast(Propagator, self.slots[identity].propagator)
        consistent = propagator.propagate(self.store)
        propagator.changes.clear()
        if not consistent:
            self.slots[identity].failures += 1
        return consistent

    def dispatch(self) -> cython.bint:
        """Runs the clauses on the store's latest changes, and queues the propagators that those wake."""
        at: cython.size_t = 0
        while at < self.store.fresh_literals.size():
            literal = self.store.fresh_literals[at]
            at += 1
            if self.store.waiting[literal] & CLAUSES_WAIT and not self.clauses.propagate(literal):
                return self.blame(literal)
        self.woken_count = 0
        for literal in self.store.fresh_literals:
            if self.store.waiting[literal] & PROPAGATORS_WAIT:
                self.notify(cython.address(self.store.literal_watchers[literal]), 1)
        for signal in self.store.signals:
            self.notify(cython.address(self.store.watchers[signal.channel]), signal.rise)
        self.store.fresh_literals.clear()
        self.store.signals.clear()
        for index in range(self.woken_count):
            self.enqueue(self.woken[index])
        return self.tails[LED] == LED or self.wake_leaders()

    def blame(self, literal: Lit) -> cython.bint:
        """Counts a clause's failure against the variable that set it off. Returns False."""
        view = self.store.meanings[literal].view
        index: cython.size_t = (literal | 1) if view == NO_VIEW else view & ~1
        if index >= self.clause_failures.size():
            self.clause_failures.resize(index + 1, 0)
        self.clause_failures[index] += 1
        return False

    def blame_of(self, subject: cython.int) -> i64:
        index: cython.size_t = (~subject | 1) if subject < 0 else subject & ~1
        return self.clause_failures[index] if index < self.clause_failures.size() else 0

    def notify(self, watchers: cython.pointer[vector[Watcher]], rise: i64) -> cython.bint:
        """Whether a gauge is saved, and whether it wakes anyone, are hard to predict, so no branch asks."""
        count: cython.int = watchers.size()
        self.store.work += count
        make_room_to_save(self.store, count)
        if cython.cast(cython.size_t, self.woken_count + count) > self.woken.size():
            self.woken.resize(2 * (self.woken_count + count))
        cells, saved, woken = self.store.cells.data(), self.store.saved_cells.data(), self.woken.data()
        saved_count: cython.int = self.store.saved_count
        woken_count: cython.int = self.woken_count
        epoch: i64 = self.store.epoch
        for watcher in watchers[0]:
            woken[woken_count] = watcher.propagator
            if watcher.weight == 0:
                woken_count += 1
                if watcher.tag >= 0:
                    cython.cast(Propagator, self.slots[watcher.propagator].propagator).changes.push_back(watcher.tag)
                continue
            gauge = cython.address(cells[watcher.tag])
            alarm: i64 = gauge[1].value
            is_awake: cython.int = alarm >= 0
            saved[saved_count].value, saved[saved_count].index = gauge.value, watcher.tag
            saved_count += is_awake & (gauge.saved_in != epoch)
            gauge.saved_in += is_awake * (epoch - gauge.saved_in)
            gauge.value -= is_awake * watcher.weight * rise
            woken_count += is_awake & (gauge.value < alarm)
        self.store.saved_count, self.woken_count = saved_count if self.store.level > 0 else 0, woken_count
        return True

    def enqueue(self, identity: cython.int) -> cython.void:
        slot = cython.address(self.slots[identity])
        if not slot.queued:
            slot.queued = True
            self.links[self.tails[slot.queue]] = QUEUES + identity
            self.tails[slot.queue] = QUEUES + identity

    def dequeue(self, queue: cython.int) -> cython.int:
        """The queue must not be empty."""
        first = self.links[queue]
        self.links[queue] = self.links[first]
        self.tails[queue] -= (self.tails[queue] == first) * (first - queue)
        return first - QUEUES

    def wake_leaders(self) -> cython.bint:
        while self.tails[LED] != LED:
            identity = self.dequeue(LED)
            append(self.woken_members)[0] = identity
            self.enqueue(self.slots[identity].leader)
        return True

    def schedule(self, identity: cython.int) -> cython.bint:
        self.enqueue(identity)
        return self.wake_leaders()

    def next_in_queue(self) -> cython.int:
        for priority in range(PRIORITIES):
            if self.tails[priority] != priority:
                return self.dequeue(priority)
        self.woken_members.clear()
        return NOBODY

    def settle_changes(self) -> cython.bint:
        """Runs the propagators that look only at what has changed, since a deferral cannot keep that for them."""
        is_busy: cython.bint = True
        while is_busy:
            is_busy = False
            for identity in range(cython.cast(cython.int, self.slots.size())):
                if not cython.cast(Propagator, self.slots[identity].propagator).changes.empty():
                    is_busy = True
                    consistent = self.run(identity)
                    self.slots[identity].queued = True  # it has not left the queue
                    if not (consistent and self.dispatch()):
                        return False
        return True

    def defer_queue(self) -> cython.bint:
        """Stops pushing. What is queued runs at every node below this one, so nothing goes unchecked."""
        waiting: vector[cython.int] = self.woken_members
        for priority in range(PRIORITIES):
            link: cython.int = priority
            while link != self.tails[priority]:
                link = self.links[link]
                waiting.push_back(link - QUEUES)
        for deferral in self.deferred:
            self.slots[deferral.propagator].queued = False
        for identity in waiting:
            if self.slots[identity].queued:
                self.slots[identity].queued = False
                self.deferred.push_back(Deferral(identity, self.store.level))
        self.clear_queue()
        self.stalled = True
        return True

    def clear_queue(self) -> cython.void:
        for identity in self.woken_members:
            dismiss(self, identity)
        while (identity := self.next_in_queue()) != NOBODY:
            dismiss(self, identity)

    def backtrack(self, level: cython.int) -> cython.bint:
        if level < self.store.level:
            self.clear_queue()
            while not self.deferred.empty() and self.deferred.back().level > level:
                self.deferred.pop_back()
        return self.store.backtrack(level)

    def spend(self, work: i64) -> cython.bint:
        return spend(self.store, work)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def dismiss(engine: Engine, identity: cython.int) -> cython.void:
    """For a woken propagator that will not run. Its changes belong to a node that is being left."""
    engine.slots[identity].queued = False
    cython.cast(Propagator, engine.slots[identity].propagator).changes.clear()
