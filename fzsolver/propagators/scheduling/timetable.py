"""Cumulative by time-tabling: no task may run where the compulsory parts of the others leave it no room.

Explanations are pointwise, as in Schutt, Feydy, Stuckey and Wallace, "Explaining the cumulative propagator", 2011.
"""

import cython
from cython.cimports.fzsolver.engine.store import Store, lower, spend, upper
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.propagators.scheduling.tasks import Scheduling, Task
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds

# A task steps over a longer stretch at once, instead of by its own length at a time.
MOST_POINTWISE_STEPS = cython.declare(i64, 4)


@cython.final
@cython.cclass
class Timetable(Scheduling):
    # `(time, usage from then on)`; the last usage is zero
    profile: vector[pair[i64, i64]]
    limit: i64
    peak: i64
    short_scan: cython.size_t

    def __init__(self, tasks: list[tuple[int, int, int, int]], capacity: int, priority: int) -> None:
        Scheduling.__init__(self, tasks, capacity, priority)
        self.short_scan = thresholds.SHORT_PROFILE_SCAN

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        self.limit = upper(store, self.capacity)
        for mirrored in range(2):
            self.load(store, mirrored)
            self.build_profile()
            store.work += 2 * self.profile.size()
            if self.peak > lower(store, self.capacity) and not self.raise_capacity(store):
                return False
            for index in range(self.tasks.size()):
                task = cython.address(self.tasks[index])
                if not mirrored and self.peak + upper(store, task.height) > self.limit and not self.fit(store, task):
                    return False
                if self.peak + task.load > self.limit and not self.sweep(store, task):
                    return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def build_profile(self) -> cython.bint:
        self.profile.clear()
        for index in range(self.tasks.size()):
            task = cython.address(self.tasks[index])
            if task.is_present and task.latest < task.earliest + task.length:
                self.profile.push_back(pair[i64, i64](task.latest, task.load))
                self.profile.push_back(pair[i64, i64](task.earliest + task.length, -task.load))
        sort(self.profile.begin(), self.profile.end())
        kept: cython.size_t = 0
        usage: i64 = 0
        self.peak = 0
        for index in range(self.profile.size()):
            usage += self.profile[index].second
            if index + 1 == self.profile.size() or self.profile[index + 1].first != self.profile[index].first:
                self.profile[kept] = pair[i64, i64](self.profile[index].first, usage)
                self.peak = max(self.peak, usage)
                kept += 1
        self.profile.resize(kept)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def note_cover(
        self, store: Store, first: i64, last: i64, skipped: cython.pointer[Task], usage: i64, needed: i64
    ) -> cython.bint:
        """Of the other tasks, which use `usage` from `first` to `last`, notes enough to use `needed`."""
        spend(store, self.tasks.size() if store.explaining else 0)
        for index in range(self.tasks.size() if store.explaining else 0):
            task = cython.address(self.tasks[index])
            if task != skipped and task.is_present and task.latest <= first and last < task.earliest + task.length:
                if usage - task.load >= needed:
                    usage -= task.load
                else:
                    self.note_task(store, task, last + 1 - task.length, first)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def raise_capacity(self, store: Store) -> cython.bint:
        at: cython.size_t = 0
        while at < self.profile.size() and self.profile[at].second != self.peak:
            at += 1
        needed = min(self.peak, self.limit + 1)
        middle: i64 = self.profile[at].first + (self.profile[at + 1].first - 1 - self.profile[at].first) // 2
        self.note_cover(store, middle, middle, cython.NULL, self.peak, needed)
        return store.raise_lower(self.capacity, needed, store.noted())

    @cython.cfunc
    @cython.exceptval(-1)
    def fit(self, store: Store, task: cython.pointer[Task]) -> cython.bint:
        """Caps the task's height by the capacity, less what others use during its compulsory part."""
        if task.load <= self.limit and (not task.is_present or task.load == upper(store, task.height)):
            return True
        others: i64 = 0
        time: i64 = 0
        at = start = self.segment_at(task.latest)
        while task.is_present and at < self.profile.size() and self.profile[at].first < task.earliest + task.length:
            if task.latest <= self.profile[at].first and self.profile[at].second - task.load > others:
                time, others = self.profile[at].first, self.profile[at].second - task.load
            at += 1
        spend(store, (at - start) >> 3)
        if upper(store, task.height) <= self.limit - others:
            return True
        if others > 0:
            self.note_cover(store, time, time, task, others, others)
            self.note_task(store, task, time + 1 - task.length, time)
        else:
            self.note_size(store, task)
        store.note(self.capacity ^ 1, -self.limit)
        if task.is_present:
            return store.raise_lower(task.height ^ 1, others - self.limit, store.noted())
        return store.assign(task.present ^ 1, store.noted())

    @cython.cfunc
    @cython.exceptval(-1)
    def sweep(self, store: Store, task: cython.pointer[Task]) -> cython.bint:
        if task.is_present:
            return task.earliest == task.latest or self.advance(store, task, True) <= task.latest
        if self.advance(store, task, False) <= task.latest:
            return True
        self.advance(store, task, True)
        self.note_task(store, task, task.earliest, task.latest)
        return store.assign(task.present ^ 1, store.noted())

    @cython.cfunc
    @cython.exceptval(-1, check=True)
    def advance(self, store: Store, task: cython.pointer[Task], acts: cython.bint) -> i64:
        """The task's earliest start with room. If it acts, it moves a present task there, or notes why for another."""
        start = task.earliest
        needed: i64 = self.limit + 1 - task.load
        at = first_segment = self.segment_at(start)
        while at + 1 < self.profile.size() and self.profile[at].first < start + task.length:
            begin, end, usage = self.profile[at].first, self.profile[at + 1].first, self.profile[at].second
            is_own: cython.bint = task.is_present and task.latest <= begin and end <= task.earliest + task.length
            if end <= start or usage < needed or is_own:
                at += 1
                continue
            first: i64 = min(end, start + task.length) - 1
            start = first + 1 if (end - first) // MOST_POINTWISE_STEPS <= task.length else end
            if acts:
                self.note_cover(store, first, start - 1, task, usage, needed)
                store.note(self.capacity ^ 1, -self.limit)
            if acts and task.is_present:
                store.note(task.start, first + 1 - task.length - task.shift)
                self.note_size(store, task)
                if not store.raise_lower(task.start, start - task.shift, store.noted()):
                    return task.latest + 1
            if start > task.latest:
                break
        spend(store, (at - first_segment) >> 3)
        return start

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def segment_at(self, time: i64) -> cython.size_t:
        """A segment that is at most a few before the one that holds the time."""
        low: cython.size_t = 0
        high: cython.size_t = self.profile.size()
        while high - low > self.short_scan:
            middle = (low + high) >> 1
            if self.profile[middle].first <= time:
                low = middle
            else:
                high = middle
        return low
