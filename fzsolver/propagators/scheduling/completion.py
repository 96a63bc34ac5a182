"""A lower bound on the weighted sum of starts on one machine (Kovács and Beck, 2011).

With preemption, always running the released task of greatest weight per time gives the least weighted mean busy time
(Goemans et al., 2002). Without it, a task's mean busy time is its start plus half its duration.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, lower, upper
from cython.cimports.fzsolver.engine.types import COSTLY, View
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, i64, i128
from cython.cimports.libcpp.vector import vector


@cython.final
@cython.cclass
class WeightedCompletion(Propagator):
    """Tasks are `(start, duration, weight)`, by falling weight per time. All numbers must be within 2^28."""

    starts: vector[View]
    durations: vector[i64]
    weights: vector[i64]
    total: View
    # In the preemptive schedule: the work that is left, twice the moment of what is done, and a release that would do
    left: vector[i64]
    moments: vector[i128]
    releases: vector[i64]

    def __init__(self, tasks: list[tuple[int, int, int]], total: View) -> None:
        self.priority, self.total = COSTLY, total
        self.starts, self.durations, self.weights = map(list, zip(*tasks))

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for start in self.starts:
            self.watch_lower(store, start)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        self.run_preemptively(store)
        bound: i128 = 0
        for task in range(self.starts.size()):
            duration: i128 = self.durations[task]
            share: i128 = self.weights[task] * (self.moments[task] - duration * duration)
            bound += share // (2 * duration) - (share % (2 * duration) < 0)
        if bound <= lower(store, self.total):
            return True
        for task in range(self.starts.size()):
            store.note(self.starts[task], self.releases[task])
        return store.raise_lower(self.total, min(bound, upper(store, self.total) + 1), store.noted())

    @cython.cfunc
    @cython.exceptval(-1)
    def run_preemptively(self, store: Store) -> cython.bint:
        count: cython.int = self.starts.size()
        now: i64 = LARGEST_I64
        for start in self.starts:
            now = min(now, lower(store, start))
        self.left = self.durations
        self.moments.assign(count, 0)
        self.releases.assign(count, now)
        first: cython.int = 0
        while first < count:
            end: i64 = LARGEST_I64
            running: cython.int = first
            while running < count and (self.left[running] == 0 or lower(store, self.starts[running]) > now):
                if self.left[running] > 0:
                    end = min(end, lower(store, self.starts[running]))
                running += 1
            store.work += 2 + running - first
            if running < count:
                end = min(end, now + self.left[running])
                self.left[running] -= end - now
                self.moments[running] += cython.cast(i128, end - now) * (end + now)
            # Had one of those been released sooner, it would have run here.
            for task in range(first, running):
                if self.left[task] > 0:
                    self.releases[task] = end
            now = end
            while first < count and self.left[first] == 0:
                first += 1
        return True
