"""Cumulative's energetic check: the work that must fall inside a window may not exceed what the window holds.

The windows run from an earliest start to a latest end. A task counts with its least overlap if it lies inside the
window or reaches past its end, as in the time-table edge-finding check of Vilím, 2011.
"""

import cython
from cython.cimports.fzsolver.engine.store import Store, upper
from cython.cimports.fzsolver.intervals.machine import i64, i128
from cython.cimports.fzsolver.propagators.scheduling.tasks import Scheduling, Task


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def least_overlap(task: cython.pointer[Task], begin: i64, end: i64) -> i64:
    return max(0, min(task.length, end - begin, task.earliest + task.length - begin, end - task.latest))


@cython.final
@cython.cclass
class EnergyCheck(Scheduling):
    @cython.cfunc
    @cython.exceptval(-1)
    def filter(self, store: Store) -> cython.bint:
        self.load(store, False)
        self.sort_by_earliest()
        count: cython.int = self.tasks.size()
        store.work += count * count // 2
        for last in range(count):
            end: i64 = self.tasks[last].latest + self.tasks[last].length
            energy: i128 = 0
            for first in range(count - 1, -1, -1):
                task = cython.address(self.tasks[first])
                if task.is_present and task.latest < end:
                    energy += cython.cast(i128, task.load) * min(task.length, end - task.latest)
                    if energy > cython.cast(i128, upper(store, self.capacity)) * (end - task.earliest):
                        return self.overloaded(store, task.earliest, end)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def overloaded(self, store: Store, begin: i64, end: i64) -> cython.bint:
        spare: i128 = -1 - cython.cast(i128, upper(store, self.capacity)) * (end - begin)
        for index in range(self.tasks.size()):
            task = cython.address(self.tasks[index])
            spare += cython.cast(i128, task.load) * least_overlap(task, begin, end) * task.is_present
        for index in range(self.tasks.size()):
            task = cython.address(self.tasks[index])
            overlap = least_overlap(task, begin, end) if task.is_present else 0
            if cython.cast(i128, task.load) * overlap <= spare:
                spare -= cython.cast(i128, task.load) * overlap
            else:
                self.note_task(store, task, begin + overlap - task.length, end - overlap)
        store.note(self.capacity ^ 1, -upper(store, self.capacity))
        return store.fail(store.noted())
