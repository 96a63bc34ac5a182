"""What the scheduling propagators share: tasks that may be absent, and that use a resource while they run."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import Store, is_false, is_true, lower, upper
from cython.cimports.fzsolver.engine.types import TRUE, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.propagators.scheduling.tasks import Task
from cython.cimports.fzsolver.propagators.sparing import Sparing
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector


@cython.cfunc
@cython.exceptval(check=False)
def starts_earlier(first: Task, second: Task) -> cython.bint:
    return first.earliest < second.earliest


class Scheduling(Sparing):
    """A task is `(start, duration, height, present)`: three views and a literal."""

    all_tasks: vector[Task]
    tasks: vector[Task]

    def __init__(self, tasks: list[tuple[int, int, int, int]], capacity: View, priority: cython.int) -> None:
        self.capacity = capacity
        self.priority = priority
        for start, duration, height, present in tasks:
            self.all_tasks.push_back(Task(0, 0, 0, 0, 0, start, duration, height, present, False))

    def attach(self, store: Store) -> cython.bint:
        for task in self.all_tasks:
            self.watch_bounds(store, task.start)
            for view in (task.duration, task.height):
                if lower(store, view) < upper(store, view):
                    self.watch_lower(store, view)
            if task.present != TRUE:
                self.watch_literal(store, task.present)
        return self.watch_lower(store, self.capacity ^ 1)

    def load(self, store: Store, mirrored: cython.bint) -> cython.bint:
        self.tasks.clear()
        store.work += 3 * self.all_tasks.size()
        for task in self.all_tasks:
            task.length, task.load = lower(store, task.duration), lower(store, task.height)
            if task.length > 0 and task.load > 0 and not is_false(store, task.present):
                task.start ^= mirrored
                task.shift = -task.length if mirrored else 0
                task.earliest = lower(store, task.start) + task.shift
                task.latest = upper(store, task.start) + task.shift
                task.is_present = is_true(store, task.present)
                self.tasks.push_back(task)
        return True

    def sort_by_earliest(self) -> cython.bint:
        sort(self.tasks.begin(), self.tasks.end(), starts_earlier)
        return True

    def note_task(self, store: Store, task: cython.pointer[Task], earliest: i64, latest: i64) -> cython.bint:
        """Notes that the task is there, and starts between these times."""
        store.note(task.start, earliest - task.shift)
        store.note(task.start ^ 1, task.shift - latest)
        return self.note_size(store, task)

    def note_size(self, store: Store, task: cython.pointer[Task]) -> cython.bint:
        if store.sides[task.duration].latest >= 0:
            store.note(task.duration, task.length)
        if store.sides[task.height].latest >= 0:
            store.note(task.height, task.load)
        return task.present == TRUE or not task.is_present or store.note_literal(task.present)
