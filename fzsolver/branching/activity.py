"""Activity branching (VSIDS): decides the literal that recent conflicts have involved most.

Only literals that some conflict has involved take part, so the brancher that follows still sets the first course.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.brancher import Brancher
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import is_open
from cython.cimports.fzsolver.engine.types import AT_LEAST, NOWHERE, UNUSED, Lit
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds

ABSENT = cython.declare(cython.int, -1)


class Activity(Brancher):
    scores: vector[cython.double]
    heap: vector[cython.int]
    places: vector[cython.int]
    parked: vector[vector[cython.int]]
    best_bounds: vector[i64]
    best_truth: vector[cython.schar]

    def __init__(self, exact: Exact) -> None:
        Brancher.__init__(self, exact)
        self.resumes = True
        self.highest_parked = 0
        self.increment, self.rescale_at = 1.0, thresholds.RESCALE_ACTIVITY_AT
        self.decay = 0.95
        self.follows_best = True

    def bump(self, literals: cython.pointer[vector[Lit]]) -> cython.bint:
        self.scores.resize(self.store.positions.size(), 0)
        self.places.resize(self.store.positions.size(), ABSENT)
        for literal in literals[0]:
            variable, view = literal >> 1, self.store.meanings[literal].view
            # Deciding a float's bound would lead away from the LP's point, and each solution would gain a sliver.
            if view >= 0 and self.store.sides[view].continuous:
                continue
            self.scores[variable] += self.increment
            if self.places[variable] >= 0:
                self.sift_up(self.places[variable])
            else:
                self.insert(variable)
        self.increment /= self.decay
        if self.increment > self.rescale_at:
            self.increment /= self.rescale_at
            for variable in range(cython.cast(cython.int, self.scores.size())):
                self.scores[variable] /= self.rescale_at
        return True

    def insert(self, variable: cython.int) -> cython.bint:
        self.heap.push_back(variable)
        self.sift_up(self.heap.size() - 1)
        return True

    def sift_up(self, place: cython.int) -> cython.void:
        variable = self.heap[place]
        while place > 0 and self.scores[self.heap[(place - 1) >> 1]] < self.scores[variable]:
            self.heap[place] = self.heap[(place - 1) >> 1]
            self.places[self.heap[place]] = place
            place = (place - 1) >> 1
        self.heap[place] = variable
        self.places[variable] = place

    def pop(self) -> cython.void:
        top, variable = self.heap[0], self.heap.back()
        self.heap.pop_back()
        size: cython.int = self.heap.size()
        place: cython.int = 0
        while 2 * place + 1 < size:
            child: cython.int = 2 * place + 1
            if child + 1 < size and self.scores[self.heap[child + 1]] > self.scores[self.heap[child]]:
                child += 1
            if self.scores[self.heap[child]] <= self.scores[variable]:
                break
            self.heap[place] = self.heap[child]
            self.places[self.heap[place]] = place
            place = child
        if size > 0:
            self.heap[place] = variable
            self.places[variable] = place
        self.places[top] = ABSENT

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        store = self.store
        while self.highest_parked > store.lowest_level:
            for variable in self.parked[self.highest_parked]:
                if self.places[variable] == ABSENT:
                    self.insert(variable)
            self.parked[self.highest_parked].clear()
            self.highest_parked -= 1
        store.lowest_level = store.level
        if cython.cast(cython.int, self.parked.size()) <= store.level:
            self.parked.resize(store.level + 1)
        while not self.heap.empty():
            variable = self.heap[0]
            if is_open(store, 2 * variable) and store.meanings[2 * variable].kind != UNUSED:
                return self.pick_literal(self.preferred(2 * variable))
            self.pop()
            store.work += 2
            if not is_open(store, 2 * variable) and store.positions[variable] != NOWHERE:
                level = store.trail[store.positions[variable]].level
                self.parked[level].push_back(variable)
                self.highest_parked = max(self.highest_parked, level)
        return False

    def truth_in_best(self, literal: Lit) -> cython.double:
        meaning = self.store.meanings[literal]
        if meaning.kind == AT_LEAST and cython.cast(cython.size_t, meaning.view) < self.best_bounds.size():
            return self.best_bounds[meaning.view] >= meaning.value
        if cython.cast(cython.size_t, literal) < self.best_truth.size():
            return self.best_truth[literal] > 0
        return INFINITY

    def preferred(self, literal: Lit) -> Lit:
        if self.follows_best and not self.best_truth.empty() and (truth := self.truth_in_best(literal)) != INFINITY:
            return literal ^ (truth == 0)
        return literal ^ self.store.last_signs[literal >> 1]

    def remember_solution(self) -> cython.bint:
        self.best_bounds = self.store.bounds
        self.best_truth = self.store.truth
        return True

    def has_best(self) -> bool:
        return not self.best_truth.empty()

    def is_true_in_best(self, literal: Lit) -> bool:
        return self.truth_in_best(literal) == 1

    def best_bound(self, view: cython.int) -> int:
        return self.best_bounds[view]

    def adopt_from(self, other: Activity, views: cython.size_t, literals: cython.size_t) -> None:
        """Takes the best solution of another posting, which numbers so many views and literals alike."""
        self.best_bounds, self.best_truth = other.best_bounds, other.best_truth
        self.best_bounds.resize(views)
        self.best_truth.resize(literals)

    def adopt(self, bounds: bytes, truth: bytes) -> None:
        """Takes the `snapshot` of another process as the best solution."""
        self.best_bounds.resize(len(bounds) // cython.sizeof(i64))
        self.best_truth.resize(len(truth))
        memcpy(self.best_bounds.data(), cython.cast(cython.p_char, bounds), len(bounds))
        memcpy(self.best_truth.data(), cython.cast(cython.p_char, truth), len(truth))
