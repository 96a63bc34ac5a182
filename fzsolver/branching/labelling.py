"""`int_search` and `bool_search` on narrow variables. The variable is chosen afresh at each decision, and ties go to
the earliest, as the MiniZinc Challenge requires."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.brancher import Brancher
from cython.cimports.fzsolver.branching.labelling import (
    ANTI_FIRST_FAIL,
    DOM_W_DEG,
    FIRST_FAIL,
    IMPACT,
    INPUT_ORDER,
    INTERVAL,
    LARGEST,
    MAX,
    MAX_REGRET,
    MEDIAN,
    MIDDLE,
    MIN,
    MOST_CONSTRAINED,
    NOT_MAX,
    NOT_MEDIAN,
    NOT_MIN,
    NOT_RANDOM,
    OCCURRENCE,
    RANDOM_SPLIT,
    REVERSE_SPLIT,
    SMALLEST,
    SPLIT,
    Candidate,
)
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.store import (
    cell,
    contains,
    has_values,
    is_fixed,
    is_open,
    lower,
    set_cell,
    upper,
    value_literal,
)
from cython.cimports.fzsolver.engine.types import (
    NO_LITERAL,
    NO_VIEW,
    ON_HOLE,
    TRUE,
    View,
    Watcher,
    bound_atom,
    variable_channel,
)
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, i64, u64
from cython.cimports.fzsolver.posting.builder import Builder
from cython.cimports.libcpp.vector import vector

from fzsolver.branching.choices import NEEDING_VALUES, VALUE_CHOICES, VARIABLE_CHOICES
from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.posting.sizes import ON_DEMAND

DEGREE_RANGE = cython.declare(i64, 1 << 24)
IMPACT_MEMORY = cython.declare(cython.float, 0.8)


@cython.final
@cython.cclass
class Labelling(Brancher):
    engine: Engine
    random: Random
    candidates: vector[Candidate]
    variable_choice: cython.int
    value_choice: cython.int
    first_open: cython.int
    # A view without value literals takes a value in two decisions. This cell holds the view between them.
    half_fixed: cython.int
    last_chosen: cython.int
    trail_before: i64
    level_before: cython.int
    # Which candidates have propagators that wait to be asked; the one that was last asked for, and the epoch then
    is_on_demand: vector[cython.char]
    asked: cython.int
    asked_in: i64

    def __init__(
        self,
        builder: Builder,
        variables: list[Any],
        variable_choice: str,
        value_choice: str,
        degrees: dict[Any, int],
        random: Random,
    ) -> None:
        Brancher.__init__(self, builder.exact)
        self.engine = builder.engine
        self.random = random
        self.variable_choice = VARIABLE_CHOICES.index(variable_choice)
        self.value_choice = VALUE_CHOICES.index(value_choice)
        self.first_open = self.store.new_cell(0)
        self.half_fixed = self.store.new_cell(NO_VIEW)
        self.last_chosen = self.asked_in = -1
        on_demand = builder.shared.get(ON_DEMAND, ())
        for variable in variables:
            degree = min(degrees.get(variable, 0), DEGREE_RANGE - 1)
            if builder.is_binary(variable):
                self.candidates.push_back(Candidate(0, NO_VIEW, builder.literal(variable), degree, 0))
                self.is_on_demand.push_back(False)
                continue
            view, offset = builder.term(variable)
            if value_choice in NEEDING_VALUES:
                builder.encode_values(view, thresholds.WIDEST_LABELLED_WITH_VALUES)
            self.candidates.push_back(Candidate(offset, view, NO_LITERAL, degree, 0))
            self.is_on_demand.push_back(view & ~1 in on_demand)

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        view: View = cell(self.store, self.half_fixed)
        if view != NO_VIEW:
            set_cell(self.store, self.half_fixed, NO_VIEW)
            if not is_fixed(self.store, view) and self.store.level > self.level_before:
                return self.pick_at_least(view ^ 1, -lower(self.store, view))
        if self.asked_in == self.store.epoch and self.is_undecided(self.asked):
            # Choosing afresh would ask for every variable in turn, which is what waiting is meant to spare.
            return self.pick_value(self.candidates[self.asked].view)
        index = self.select()
        if index < 0:
            return False
        candidate = self.candidates[index]
        if self.is_on_demand[index]:
            self.asked, self.asked_in = index, self.store.epoch
            return self.store.signal(variable_channel(candidate.view, ON_HOLE), 0) and self.pick_literal(TRUE)
        if candidate.view == NO_VIEW:
            return self.pick_literal(candidate.literal ^ (not self.prefers_true()))
        return self.pick_value(candidate.view)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_undecided(self, index: cython.int) -> cython.bint:
        if self.candidates[index].view == NO_VIEW:
            return is_open(self.store, self.candidates[index].literal)
        return not is_fixed(self.store, self.candidates[index].view)

    @cython.cfunc
    @cython.exceptval(-1, check=True)
    def select(self) -> cython.int:
        count: cython.int = self.candidates.size()
        best: cython.int = cell(self.store, self.first_open)
        while best < count and not self.is_undecided(best):
            best += 1
        set_cell(self.store, self.first_open, best)
        if best == count or self.variable_choice == INPUT_ORDER:
            return -1 if best == count else best
        if self.variable_choice == IMPACT:
            self.update_impact()
        self.store.work += (count - best) >> 1
        least: i64 = LARGEST_I64
        for index in range(best, count):
            if self.is_undecided(index):
                rank = self.rank(cython.address(self.candidates[index]))
                if rank < least:
                    best, least = index, rank
                    if rank == 2 and self.variable_choice == FIRST_FAIL:
                        break
        self.last_chosen, self.trail_before, self.level_before = best, self.store.trail.size(), self.store.level
        return best

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def rank(self, candidate: cython.pointer[Candidate]) -> i64:
        """The candidate with the least rank is chosen."""
        choice, view = self.variable_choice, candidate.view
        if choice == SMALLEST:
            return 0 if view == NO_VIEW else lower(self.store, view) + candidate.offset
        if choice == LARGEST:
            return -1 if view == NO_VIEW else -upper(self.store, view) - candidate.offset
        if choice == OCCURRENCE:
            return -candidate.degree
        if choice == IMPACT:
            return -cython.cast(i64, 1000 * candidate.impact)
        if choice == MAX_REGRET:
            return (
                -1
                if view == NO_VIEW
                else lower(self.store, view) - self.store.next_value(view, lower(self.store, view))
            )
        size: i64 = 2 if view == NO_VIEW else self.store.count_values(view)
        if choice == MOST_CONSTRAINED:
            return min(size, LARGEST_I64 // DEGREE_RANGE) * DEGREE_RANGE - candidate.degree
        if choice == DOM_W_DEG:
            return cython.cast(i64, min(size * 1e9 / self.weighted_degree(candidate), 9e18))
        return -size if choice == ANTI_FIRST_FAIL else size

    @cython.cfunc
    @cython.exceptval(check=False)
    def weighted_degree(self, candidate: cython.pointer[Candidate]) -> i64:
        weight: i64 = 1 + candidate.degree
        if candidate.view == NO_VIEW:
            for sign in range(2):
                weight += self.failures(cython.address(self.store.literal_watchers[candidate.literal ^ sign]))
            return weight + self.engine.blame_of(~candidate.literal)
        for which in range(3):
            weight += self.failures(cython.address(self.store.watchers[variable_channel(candidate.view, which)]))
        return weight + self.engine.blame_of(candidate.view)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def failures(self, watchers: cython.pointer[vector[Watcher]]) -> i64:
        total: i64 = 0
        self.store.work += watchers.size() >> 2
        for watcher in watchers[0]:
            total += self.engine.slots[watcher.propagator].failures
        return total

    @cython.cfunc
    @cython.exceptval(-1)
    def update_impact(self) -> cython.bint:
        """The last decision's impact is the number of events that followed it, or all there are if it failed."""
        if self.last_chosen >= 0:
            events: i64 = self.store.trail.size() - self.trail_before
            candidate = cython.address(self.candidates[self.last_chosen])
            observed: i64 = events if self.store.level > self.level_before else self.store.trail.size()
            candidate.impact = IMPACT_MEMORY * candidate.impact + (1 - IMPACT_MEMORY) * observed
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def prefers_true(self) -> cython.bint:
        choice = self.value_choice
        if choice in (MIN, SPLIT, NOT_MAX, INTERVAL, MIDDLE, MEDIAN):
            return False
        return choice in (MAX, REVERSE_SPLIT, NOT_MIN, NOT_MEDIAN) or self.random.bits() & 1 == 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def pick_at_least(self, view: View, bound: i64) -> cython.bint:
        self.choice = bound_atom(view, bound)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def pick_value(self, view: View) -> cython.bint:
        choice = self.value_choice
        low, high = lower(self.store, view), upper(self.store, view)
        middle: i64 = low + (high - low) // 2
        if choice in (MIN, NOT_MAX):
            return self.pick_at_least(view ^ 1, -low if choice == MIN else 1 - high)
        if choice in (MAX, NOT_MIN):
            return self.pick_at_least(view, high if choice == MAX else low + 1)
        if choice == REVERSE_SPLIT or (choice == RANDOM_SPLIT and self.random.bits() & 1):
            return self.pick_at_least(view, middle + 1)
        if choice == INTERVAL and self.store.count_values(view) <= high - low:
            middle = low
            while contains(self.store, view, middle + 1):
                middle += 1
        if choice <= INTERVAL:
            return self.pick_at_least(view ^ 1, -middle)
        value = self.nearest(view, low + high) if choice == MIDDLE else self.ranked_value(view)
        excludes: cython.bint = choice in (NOT_MEDIAN, NOT_RANDOM)
        if has_values(self.store, view):
            return self.pick_literal(value_literal(self.store, view, value) ^ excludes)
        if value == low:
            return self.pick_at_least(view, low + 1) if excludes else self.pick_at_least(view ^ 1, -low)
        if excludes:
            return self.pick_at_least(view ^ 1, 1 - value)
        self.level_before = self.store.level
        return set_cell(self.store, self.half_fixed, view) and self.pick_at_least(view, value)

    @cython.cfunc
    @cython.exceptval(check=False)
    def nearest(self, view: View, twice_target: i64) -> i64:
        below: i64 = twice_target >> 1
        if contains(self.store, view, below):
            return below
        above = self.store.next_value(view, below)
        below = -self.store.next_value(view ^ 1, -below)
        return below if twice_target - 2 * below <= 2 * above - twice_target else above

    @cython.cfunc
    @cython.exceptval(check=False)
    def ranked_value(self, view: View) -> i64:
        size = self.store.count_values(view)
        rank: i64 = (size - 1) // 2
        if self.value_choice not in (MEDIAN, NOT_MEDIAN):
            rank = self.random.bits() % cython.cast(u64, size)
        value = lower(self.store, view)
        if not has_values(self.store, view):
            return value + rank
        for _ in range(rank):
            value = self.store.next_value(view, value)
        return value
