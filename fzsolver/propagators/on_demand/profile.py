"""Cumulative by incremental time-tabling: the profile of compulsory parts lasts from one run to the next.

A task counts once it is known to be present. Explanations are pointwise, as in `scheduling/timetable.py`.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import lazily
from cython.cimports.fzsolver.engine.store import Store, cell, lower, lower_at, set_cell, spend, upper, was_true
from cython.cimports.fzsolver.engine.types import TRUE, Position
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, i64
from cython.cimports.fzsolver.propagators.on_demand.profile import Part
from cython.cimports.fzsolver.propagators.scheduling.tasks import Scheduling, Task
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector


@cython.cfunc
@cython.exceptval(check=False)
def begins_earlier(first: Task, second: Task) -> cython.bint:
    return first.latest < second.latest


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def as_it_was(store: Store, task: Task, mirrored: cython.int, position: Position) -> Task:
    task.length, task.load = lower_at(store, task.duration, position), lower_at(store, task.height, position)
    task.start ^= mirrored
    task.shift = -task.length if mirrored else 0
    task.earliest = lower_at(store, task.start, position) + task.shift
    task.latest = task.shift - lower_at(store, task.start ^ 1, position)
    task.is_present = task.length > 0 and task.load > 0 and was_true(store, task.present, position)
    return task


@cython.final
@cython.cclass
class Profile(Scheduling):
    # `(time, usage from then on)`. Neighbours differ in usage, and the first and the last use nothing.
    steps: vector[pair[i64, i64]]
    # What has been added to the steps. A cell holds how much of it backtracking has left standing.
    history: vector[Part]
    standing: cython.int
    # Three cells for each task: its part in the steps
    first_cell: cython.int
    running: vector[Task]

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.steps.push_back(pair[i64, i64](-LARGEST_I64, 0))
        self.standing = store.new_cell(0)
        self.first_cell = store.cells.size()
        for index in range(self.all_tasks.size()):
            task = self.all_tasks[index]
            for _ in range(3):
                store.new_cell(0)
            self.watch_domain(store, task.start, index)
            for view in (task.duration, task.height):
                if lower(store, view) < upper(store, view):
                    self.watch_lower(store, view, index)
            if task.present != TRUE:
                self.watch_literal(store, task.present, index)
            self.changes.push_back(index)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        while cython.cast(i64, self.history.size()) > cell(store, self.standing):
            part = self.history.back()
            self.history.pop_back()
            self.add(store, Part(part.begin, part.end, -part.load))
        for index in self.changes:
            spend(store, 20)
            if not self.revise(store, index):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def revise(self, store: Store, index: cython.int) -> cython.bint:
        task = as_it_was(store, self.all_tasks[index], 0, store.trail.size())
        if not task.is_present:
            return True
        if task.load > lower(store, self.capacity):
            self.note_size(store, cython.address(task))
            if not store.raise_lower(self.capacity, task.load, store.noted()):
                return False
        cells: cython.int = self.first_cell + 3 * index
        old = Part(cell(store, cells), cell(store, cells + 1), cell(store, cells + 2))
        without = Part(old.begin, old.end, -old.load)
        self.add(store, without)
        room: i64 = upper(store, self.capacity) - task.load
        earliest, latest = self.first_fit(store, task, room), self.last_fit(store, task, room)
        self.add(store, old)
        if not store.raise_lower(task.start, earliest, lazily(self, 2 * index)):
            return False
        if not store.raise_lower(task.start ^ 1, -latest, lazily(self, 2 * index + 1)):
            return False
        new = Part(latest, earliest + task.length, task.load)
        if new.begin >= new.end or (new.begin == old.begin and new.end == old.end and new.load == old.load):
            return True
        for part in (without, new):
            self.add(store, part)
            self.history.push_back(part)
        set_cell(store, self.standing, self.history.size())
        set_cell(store, cells, new.begin)
        set_cell(store, cells + 1, new.end)
        set_cell(store, cells + 2, new.load)
        return self.raise_capacity(store, new)

    @cython.cfunc
    @cython.exceptval(check=False)
    def step_at(self, time: i64) -> cython.int:
        low: cython.int = 0
        high: cython.int = self.steps.size()
        while high - low > 1:
            middle = (low + high) >> 1
            if self.steps[middle].first <= time:
                low = middle
            else:
                high = middle
        return low

    @cython.cfunc
    @cython.exceptval(-1)
    def split_at(self, time: i64) -> cython.int:
        at = self.step_at(time)
        if self.steps[at].first == time:
            return at
        self.steps.insert(self.steps.begin() + at + 1, pair[i64, i64](time, self.steps[at].second))
        return at + 1

    @cython.cfunc
    @cython.exceptval(-1)
    def add(self, store: Store, part: Part) -> cython.bint:
        if part.load == 0:
            return True
        first = self.split_at(part.begin)
        last = self.split_at(part.end)
        for at in range(first, last):
            self.steps[at].second += part.load
        for at in (last, first):
            if self.steps[at].second == self.steps[at - 1].second:
                self.steps.erase(self.steps.begin() + at)
        store.work += 10 + last - first + ((self.steps.size() - first) >> 5)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def first_fit(self, store: Store, task: Task, room: i64) -> i64:
        start = task.earliest
        at = first = self.step_at(start)
        last: cython.int = self.steps.size() - 1
        while at < last and self.steps[at].first < start + task.length and start <= task.latest:
            if self.steps[at].second > room:
                start = self.steps[at + 1].first
            at += 1
        store.work += (at - first) >> 2
        return start

    @cython.cfunc
    @cython.exceptval(check=False)
    def last_fit(self, store: Store, task: Task, room: i64) -> i64:
        start = task.latest
        at = first = min(self.step_at(start + task.length - 1), cython.cast(cython.int, self.steps.size()) - 2)
        while at > 0 and self.steps[at + 1].first > start and start >= task.earliest:
            if self.steps[at].second > room:
                start = min(start, self.steps[at].first - task.length)
            at -= 1
        store.work += (first - at) >> 2
        return start

    @cython.cfunc
    @cython.exceptval(-1)
    def raise_capacity(self, store: Store, part: Part) -> cython.bint:
        at = self.step_at(part.begin)
        peak, time = self.steps[at].second, part.begin
        while self.steps[at].first < part.end:
            if self.steps[at].second > peak:
                peak, time = self.steps[at].second, self.steps[at].first
            at += 1
        if peak <= lower(store, self.capacity):
            return True
        self.gather(store, -1, 0, store.trail.size(), time, time + 1)
        for index in range(self.tasks.size()):
            self.note_task(store, cython.address(self.tasks[index]), time + 1 - self.tasks[index].length, time)
        return store.raise_lower(self.capacity, peak, store.noted())

    @cython.cfunc
    @cython.exceptval(-1)
    def gather(
        self, store: Store, skipped: cython.int, mirrored: cython.int, position: Position, begin: i64, end: i64
    ) -> cython.bint:
        """Leaves in `tasks` those whose compulsory parts met this stretch of time, in order of their beginning."""
        self.tasks.clear()
        for index in range(cython.cast(cython.int, self.all_tasks.size())):
            if index != skipped and cell(store, self.first_cell + 3 * index + 2) > 0:
                task = as_it_was(store, self.all_tasks[index], mirrored, position)
                if task.is_present and max(task.latest, begin) < min(task.earliest + task.length, end):
                    self.tasks.push_back(task)
        sort(self.tasks.begin(), self.tasks.end(), begins_earlier)
        return spend(store, self.all_tasks.size() + 10 * self.tasks.size())

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        task = as_it_was(store, self.all_tasks[data >> 1], data & 1, position)
        limit: i64 = -lower_at(store, self.capacity ^ 1, position)
        goal: i64 = needed + task.shift
        start = time = task.earliest
        store.note(task.start, start - task.shift)
        store.note(self.capacity ^ 1, -limit)
        self.note_size(store, cython.address(task))
        self.gather(store, data >> 1, data & 1, position, start, goal + task.length)
        self.running.clear()
        waiting: cython.size_t = 0
        while start < goal:
            assert time < start + task.length
            while waiting < self.tasks.size() and self.tasks[waiting].latest <= time:
                self.running.push_back(self.tasks[waiting])
                waiting += 1
            until: i64 = self.tasks[waiting].latest if waiting < self.tasks.size() else LARGEST_I64
            usage: i64 = 0
            kept: cython.size_t = 0
            for other in self.running:
                if other.earliest + other.length > time:
                    until, usage = min(until, other.earliest + other.length), usage + other.load
                    self.running[kept] = other
                    kept += 1
            self.running.resize(kept)
            spend(store, 1 + kept)
            if usage + task.load > limit:
                # Every start up to `last` would have the task run at some time from `first` to `last`.
                first: i64 = min(until, start + task.length) - 1
                last: i64 = max(first, min(until, goal) - 1)
                for other in self.running:
                    self.note_task(store, cython.address(other), last + 1 - other.length, first)
                start = last + 1
            time = until
        return True
