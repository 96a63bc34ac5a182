"""Disjunctive: overload checking, edge finding and detectable precedences (Vilím, 2007), in quadratic time.

Only present tasks push others. A task that may be absent is made absent when it would be pushed out of its window.
"""

import cython
from cython.cimports.fzsolver.engine.store import Store, lower, spend
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, i64
from cython.cimports.fzsolver.propagators.scheduling.tasks import Scheduling, Task


@cython.final
@cython.cclass
class EdgeFinding(Scheduling):
    # The latest result of `complete`: the tasks from `packed_from` on cannot all end before `completion`.
    packed_from: i64
    completion: i64
    total_work: i64

    @cython.cfunc
    @cython.exceptval(-1)
    def filter(self, store: Store) -> cython.bint:
        for mirrored in range(2):
            self.load(store, mirrored)
            self.sort_by_earliest()
            for index in range(self.tasks.size()):
                spend(store, 2 * self.tasks.size())
                task = cython.address(self.tasks[index])
                if task.is_present and not self.find_edges(store, task.latest + task.length):
                    return False
                if task.earliest < task.latest and not self.follow_predecessors(store, task):
                    return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def complete(self, by: i64, by_end: cython.bint, skipped: cython.pointer[Task]) -> cython.void:
        """Finds the earliest completion of the tasks that must end, or must start, by the given time."""
        self.completion = -LARGEST_I64
        self.total_work = 0
        for index in range(cython.cast(cython.int, self.tasks.size()) - 1, -1, -1):
            task = cython.address(self.tasks[index])
            if task.is_present and task.latest + by_end * task.length <= by and task != skipped:
                self.total_work += task.length
                if task.earliest + self.total_work > self.completion:
                    self.completion, self.packed_from = task.earliest + self.total_work, task.earliest

    @cython.cfunc
    @cython.exceptval(-1)
    def note_set(
        self, store: Store, begin: i64, by: i64, by_end: cython.bint, skipped: cython.pointer[Task]
    ) -> cython.bint:
        spend(store, self.tasks.size() >> 2)
        for index in range(self.tasks.size() if store.explaining else 0):
            task = cython.address(self.tasks[index])
            latest: i64 = by - by_end * task.length
            if task.is_present and task.latest <= latest and task.earliest >= begin and task != skipped:
                self.note_task(store, task, begin, latest)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def find_edges(self, store: Store, deadline: i64) -> cython.bint:
        self.complete(deadline, True, cython.NULL)
        if self.completion > deadline:
            self.note_set(store, self.packed_from, deadline, True, cython.NULL)
            return store.fail(store.noted())
        remaining = self.total_work
        busiest: i64 = -LARGEST_I64
        begin: i64 = 0
        for index in range(self.tasks.size()):
            task = cython.address(self.tasks[index])
            if task.earliest >= self.completion:
                break
            reach: i64 = task.earliest + remaining
            if task.is_present and task.latest + task.length <= deadline:
                if reach > busiest:
                    busiest, begin = reach, task.earliest
                remaining -= task.length
            elif max(reach, busiest) + task.length > deadline and self.would_move(store, task):
                window: i64 = task.earliest if reach >= busiest else begin
                self.note_set(store, window, deadline, True, cython.NULL)
                self.note_set(store, self.packed_from, deadline, True, cython.NULL)
                if not self.move(store, task, window):
                    return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def follow_predecessors(self, store: Store, task: cython.pointer[Task]) -> cython.bint:
        before_end: i64 = task.earliest + task.length - 1
        self.complete(before_end, False, task)
        if self.total_work == 0 or not self.would_move(store, task):
            return True
        self.note_set(store, self.packed_from, before_end, False, task)
        return self.move(store, task, task.earliest)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def would_move(self, store: Store, task: cython.pointer[Task]) -> cython.bint:
        return self.completion > (lower(store, task.start) + task.shift if task.is_present else task.latest)

    @cython.cfunc
    @cython.exceptval(-1)
    def move(self, store: Store, task: cython.pointer[Task], earliest: i64) -> cython.bint:
        store.note(task.start, earliest - task.shift)
        self.note_size(store, task)
        if task.is_present:
            return store.raise_lower(task.start, self.completion - task.shift, store.noted())
        store.note(task.start ^ 1, task.shift + 1 - self.completion)
        return store.assign(task.present ^ 1, store.noted())
