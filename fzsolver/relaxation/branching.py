"""Branching by the LP's point: on pseudo-costs, made reliable by strong branching (Achterberg, Koch and Martin, 2005),
or by rounding in a dive. Once the point is whole, it steers the columns there."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.activity import Activity, best_value
from cython.cimports.fzsolver.branching.brancher import Brancher
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.engine.store import cell, set_cell
from cython.cimports.fzsolver.engine.types import TRUE
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.relaxation.branching import Step
from cython.cimports.fzsolver.relaxation.pool import GOAL, Pool, distance_to_whole
from cython.cimports.fzsolver.relaxation.relaxation import Relaxation
from cython.cimports.fzsolver.simplex.dual import SOLVED, UNDECIDED
from cython.cimports.libc.math import INFINITY, fabs, floor, sqrt
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

# Two that branch on pseudo-costs, and the ways to dive
PROVE, NEIGHBOURHOOD, NEAREST, HIGHEST, GUIDED = range(5)
RELIABLE = cython.declare(cython.int, 2)
MOST_TRIED = cython.declare(cython.int, 12)
LOOKAHEAD = cython.declare(cython.int, 4)
TRIAL_ITERATIONS = cython.declare(cython.int, 40)
# Strong branching may take this share of the solves, after a first allowance.
TRIAL_SHARE = cython.declare(cython.double, 0.3)
FIRST_TRIALS = cython.declare(i64, 200)


@cython.final
@cython.cclass
class ByRelaxation(Brancher):
    relaxation: Relaxation
    pool: Pool
    random: Random
    mode = cython.declare(cython.int, visibility="public")
    # By `2 * column + is_up`: the total loss per unit of rounding, and how often it was seen. The goal's has the sums.
    losses: vector[cython.double]
    counts: vector[cython.int]
    trials: i64
    # The last decision, until the LP has said what it cost
    pending: Step
    pending_value: cython.double
    pending_distance: cython.double
    pending_stamp: i64
    # The decisions that lead here, and those still to be taken again after a restart
    path: vector[Step]
    replay: vector[Step]
    # Where to steer, for the solve of that number; and a cell for how far that has come
    targets: vector[cython.int]
    targets_stamp: i64
    steered: cython.int
    activity: Activity

    def __init__(self, relaxation: Relaxation, activity: Activity, random: Random) -> None:
        Brancher.__init__(self, relaxation.pool.exact)
        self.relaxation, self.pool, self.random = relaxation, relaxation.pool, random
        self.activity = activity
        self.resumes, self.mode, self.trials = True, PROVE, 0
        self.losses.resize(2 * self.pool.columns.size(), 0)
        self.counts.resize(2 * self.pool.columns.size(), 0)
        self.pending_stamp = self.targets_stamp = -1
        self.steered = self.store.new_cell(0)

    def suspend(self) -> None:
        """Keeps the way to this node, so that the proof can go on from here after a restart."""
        self.trim_path()
        for at in range(cython.cast(cython.int, self.path.size()) - 1, -1, -1):
            self.replay.push_back(self.path[at])
        self.path.clear()

    def forget_path(self) -> None:
        self.replay.clear()

    @cython.cfunc
    @cython.exceptval(check=False)
    def leans_up(self, index: cython.int, otherwise: cython.bint) -> cython.bint:
        """Toward the best solution, if there is one."""
        best = best_value(self.activity, self.pool.columns[index].subject)
        return otherwise if best == INFINITY else best > self.pool.columns[index].value

    @cython.cfunc
    def trim_path(self) -> None:
        while not self.path.empty() and self.path.back().level >= self.store.level:
            self.path.pop_back()

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        relaxation = self.relaxation
        self.learn_cost()
        is_steering: cython.bint = relaxation.is_below_solve() and self.targets_stamp == relaxation.stamp
        if is_steering and cell(self.store, self.steered) > 0 and (found := self.steer()) >= 0:
            return found
        if not relaxation.has_point():
            if relaxation.ask():
                return self.pick_literal(TRUE)
            if not relaxation.is_below_solve():
                return False
        if self.mode == PROVE:
            self.trim_path()
            while not self.replay.empty():
                step = self.replay.back()
                self.replay.pop_back()
                if self.is_open(step.column, step.bound):
                    return self.branch(step.column, step.is_up, step.bound)
        column = self.most_telling() if self.mode <= NEIGHBOURHOOD else self.most_inviting()
        if column != GOAL:
            return True
        self.list_targets()
        return self.steer() > 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_open(self, index: cython.int, value: cython.double) -> cython.bint:
        """Whether the column can be both above the value and not."""
        return (
            self.pool.columns[index].low <= value < self.pool.columns[index].high
            and self.pool.columns[index].place >= 0
        )

    @cython.cfunc
    @cython.exceptval(-1)
    def pick(self, index: cython.int, is_up: cython.bint, below: cython.double) -> cython.bint:
        """Decides that the column is above a whole number, or not."""
        subject = self.pool.columns[index].subject
        if subject < 0:
            return self.pick_literal(~subject ^ (not is_up))
        return self.pick_bound(subject, int(below) + 1) if is_up else self.pick_bound(subject ^ 1, -int(below))

    @cython.cfunc
    @cython.exceptval(-1)
    def branch(self, index: cython.int, is_up: cython.bint, below: cython.double) -> cython.bint:
        value = self.pool.columns[index].value
        self.pending = Step(index, is_up, below, self.store.level)
        self.pending_distance = below + 1 - value if is_up else value - below
        self.pending_value, self.pending_stamp = self.relaxation.program.value, self.relaxation.stamp
        if self.mode == PROVE:
            self.path.push_back(self.pending)
        return self.pick(index, is_up, below)

    @cython.cfunc
    def learn_cost(self) -> None:
        relaxation = self.relaxation
        if self.pending_stamp >= 0 and relaxation.stamp == self.pending_stamp + 1 and relaxation.outcome != UNDECIDED:
            is_child: cython.bint = self.store.level == self.pending.level + 1 or relaxation.outcome != SOLVED
            if is_child and self.pending_distance > 1e-4:
                self.record(
                    self.pending.column,
                    self.pending.is_up,
                    self.loss(self.pending_value, relaxation.program.value) / self.pending_distance,
                )
        if relaxation.stamp != self.pending_stamp or self.store.level != self.pending.level + 1:
            self.pending_stamp = -1

    @cython.cfunc
    @cython.exceptval(check=False)
    def loss(self, before: cython.double, after: cython.double) -> cython.double:
        """A node that is cut off has lost the whole gap, and a little more."""
        gap: cython.double = before - self.pool.columns[GOAL].low
        if after == -INFINITY:
            return 1.2 * gap if 0 < gap < 0.2 * fabs(before) else 0.05 * fabs(before) + 1
        return max(0.0, before - after)

    @cython.cfunc
    def record(self, index: cython.int, is_up: cython.bint, loss: cython.double) -> None:
        for each in (index, GOAL):
            self.losses[2 * each + is_up] += loss
            self.counts[2 * each + is_up] += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def expected_loss(self, index: cython.int, is_up: cython.bint) -> cython.double:
        value = self.pool.columns[index].value
        at: cython.int = 2 * (index if self.counts[2 * index + is_up] else GOAL) + is_up
        rate: cython.double = self.losses[at] / self.counts[at] if self.counts[at] else 1
        return rate * (floor(value) + 1 - value if is_up else value - floor(value))

    @cython.cfunc
    @cython.exceptval(check=False)
    def score(self, down: cython.double, up: cython.double) -> cython.double:
        least: cython.double = 1e-3 * (self.losses[0] + self.losses[1]) / (self.counts[0] + self.counts[1] + 1) + 1e-9
        return max(down, least) * max(up, least)

    @cython.cfunc
    @cython.exceptval(-1)
    def most_telling(self) -> cython.int:
        """Branches on the column that lowers the bound most on both sides. Returns it, or GOAL for none."""
        pool, program = self.pool, self.relaxation.program
        ranked: vector[pair[cython.double, cython.int]] = vector[pair[cython.double, cython.int]]()
        for index in self.relaxation.fractional:
            if self.is_open(index, floor(pool.columns[index].value)):
                score = self.score(self.expected_loss(index, False), self.expected_loss(index, True))
                ranked.push_back(
                    pair[cython.double, cython.int](
                        -score * (1 + 1e-3 * distance_to_whole(pool.columns[index].value)), index
                    )
                )
        sort(ranked.begin(), ranked.end())
        self.store.work += 20 * ranked.size()
        best: cython.int = GOAL
        highest: cython.double = -1
        tried: cython.int = 0
        fruitless: cython.int = 0
        for at in range(ranked.size()):
            index, score = ranked[at].second, -ranked[at].first
            column = cython.address(pool.columns[index])
            below = floor(column.value)
            may_try: cython.bint = (
                tried < MOST_TRIED and self.trials < FIRST_TRIALS + TRIAL_SHARE * program.solves and ranked.size() > 1
            )
            if (self.counts[2 * index] < RELIABLE or self.counts[2 * index + 1] < RELIABLE) and may_try:
                tried += 1
                for is_up in range(2):
                    self.trials += 1
                    reached = program.estimate(
                        index, below + 1 if is_up else column.low, column.high if is_up else below, TRIAL_ITERATIONS
                    )
                    self.record(
                        index,
                        is_up,
                        self.loss(program.value, min(reached, program.value)) / fabs(below + is_up - column.value),
                    )
                    if reached == -INFINITY or reached < pool.columns[GOAL].low:
                        # That side fails at once, and what is learnt from it settles the column.
                        self.branch(index, is_up, below)
                        return index
                score = self.score(self.expected_loss(index, False), self.expected_loss(index, True))
            fruitless = 0 if score > highest else fruitless + 1
            if score > highest:
                best, highest = index, score
            if fruitless >= LOOKAHEAD:
                break
        if best != GOAL:
            value = pool.columns[best].value
            goes_up: cython.bint = self.leans_up(best, value - floor(value) > 0.3)
            self.branch(best, goes_up, floor(value))
        return best

    @cython.cfunc
    @cython.exceptval(-1)
    def most_inviting(self) -> cython.int:
        """Rounds the column that looks safest to round. Returns it, or GOAL for none."""
        best: cython.int = GOAL
        lowest: cython.double = INFINITY
        best_is_up: cython.bint = False
        for index in self.relaxation.fractional:
            value = self.pool.columns[index].value
            rest: cython.double = value - floor(value)
            is_up: cython.bint = self.mode == HIGHEST or rest > 0.5
            if self.mode == GUIDED:
                is_up = self.leans_up(index, is_up)
            risk: cython.double = (1 - rest if is_up else rest + 0.1) * (1 + 0.3 * self.random.fraction())
            if self.mode == NEAREST:
                risk *= sqrt((self.expected_loss(index, is_up) + 1e-6) / (self.expected_loss(index, not is_up) + 1e-6))
            # General integers mostly follow from the binaries.
            risk += 1e3 * (self.pool.columns[index].root_high - self.pool.columns[index].root_low > 1)
            if risk < lowest and self.is_open(index, floor(value)):
                best, lowest, best_is_up = index, risk, is_up
        self.store.work += 10 * self.relaxation.fractional.size()
        if best != GOAL:
            self.branch(best, best_is_up, floor(self.pool.columns[best].value))
        return best

    @cython.cfunc
    def list_targets(self) -> None:
        """Columns that are off their lower bounds go first, since fixing them mostly fixes the rest."""
        self.targets.clear()
        for is_raised in (True, False):
            for index in self.pool.active:
                column = cython.address(self.pool.columns[index])
                if column.is_integer and column.low < column.high and (column.value > column.low + 0.5) == is_raised:
                    self.targets.push_back(index)
        self.targets_stamp = self.relaxation.stamp
        set_cell(self.store, self.steered, 0)

    @cython.cfunc
    @cython.exceptval(-2)
    def steer(self) -> cython.int:
        """1 for a decision, 0 if every column is at the point, and -1 if one can no longer get there."""
        for at in range(max(0, cell(self.store, self.steered) - 1), cython.cast(i64, self.targets.size())):
            index = self.targets[at]
            subject, target = self.pool.columns[index].subject, floor(self.pool.columns[index].value + 0.5)
            low = self.pool.least(subject)
            high: cython.double = (subject < 0) - self.pool.least(subject ^ 1)
            if not low <= target <= high or fabs(target) > 1e15:
                return -1
            if low < high:
                set_cell(self.store, self.steered, at + 1)
                return self.pick(index, True, target - 1) if low < target else self.pick(index, False, target)
        set_cell(self.store, self.steered, self.targets.size() + 1)
        return 0
