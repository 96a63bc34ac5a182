"""The linear relaxation as a propagator. It watches nothing and runs only when search asks, so that a tactic which does
without it pays nothing."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.store import Store, cell, is_true, lower, set_cell
from cython.cimports.fzsolver.engine.types import TRUE
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.relaxation.certificates import Certificates
from cython.cimports.fzsolver.relaxation.pool import CORE, CUT, GOAL, UNLOADED, Pool, distance_to_whole
from cython.cimports.fzsolver.relaxation.program import Program
from cython.cimports.fzsolver.simplex.dual import INFEASIBLE, SOLVED, UNDECIDED
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds
from fzsolver.common.type_names import Callable

INTEGRALITY = cython.declare(cython.double, 1e-6)
MOST_ASKS_PER_NODE = cython.declare(cython.int, 4)
# Rounds of loading rows at one node. A whole point, and the root, get more.
FEW_ROUNDS = cython.declare(cython.int, 3)
MANY_ROUNDS = cython.declare(cython.int, 200)
MOST_ROWS_PER_ROUND = cython.declare(cython.size_t, 1000)
MOST_CUTS_PER_ROUND = cython.declare(cython.size_t, 60)
MOST_PARALLEL = cython.declare(cython.double, 0.85)
# Below the root, a cut comes back only if it is this far from the point.
LEAST_EFFICACY_IN_TREE = cython.declare(cython.double, 0.02)
# The LP is loaded afresh once no more than this share of its columns is open at the root.
SHRUNK = 0.8


class Relaxation(Certificates):
    fractional: vector[cython.int]
    dense_row: vector[cython.double]

    def __init__(self, engine: Engine, pool: Pool) -> None:
        Certificates.__init__(self, pool)
        self.engine, self.program = engine, Program(pool)
        self.separators: list[Callable[[], bool]] = []
        self.has_floats = any([not pool.columns[index].is_integer for index in pool.active])
        self.is_asked = False
        self.outcome, self.stamp, self.asked_epoch, self.loaded_cuts = UNDECIDED, 0, -1, 0
        self.dense_row.resize(pool.columns.size(), 0)
        takes_all: cython.bint = pool.rows.size() <= thresholds.MOST_ROWS_LOADED_AT_ONCE
        for index in range(1, cython.cast(cython.int, pool.rows.size())):
            if takes_all or pool.rows[index].kind == CORE:
                pool.loaded.push_back(index)
        self.program.reload()

    def attach(self, store: Store) -> cython.bint:
        self.stamp_cell = store.new_cell(-1)
        return Certificates.attach(self, store)

    def ask(self) -> cython.bint:
        """Has the next propagation solve the LP. Returns False if this node has had its share of solves."""
        if self.asked_epoch != self.pool.store.epoch:
            self.asked_epoch, self.asked_count = self.pool.store.epoch, 0
        elif self.asked_count >= MOST_ASKS_PER_NODE or self.outcome != SOLVED:
            return False
        self.asked_count += 1
        self.is_asked = True
        return self.engine.schedule(self.identity)

    def solve_at_root(self) -> bool:
        """Returns whether the LP has a point."""
        self.asked_epoch = -1
        return self.ask() and self.engine.propagate() and self.outcome == SOLVED

    def tidy(self) -> bool:
        """At the root, drops the idle cuts. Returns whether so many columns were fixed that the LP starts afresh."""
        self.pool.read_bounds()
        open_count, count = self.pool.count_open()
        has_shrunk = 0 < open_count <= SHRUNK * count
        self.pool.compact(has_shrunk)
        if has_shrunk:
            for column in range(1, self.pool.columns.size()):
                if self.pool.columns[column].root_low == self.pool.columns[column].root_high:
                    self.pool.columns[column].value = self.pool.columns[column].root_low
            self.program.reload()
            self.stamp += 1
        return has_shrunk

    def goal_bound(self) -> i64:
        subject = self.pool.columns[GOAL].subject
        return 0 if subject < 0 else lower(self.pool.store, subject)

    def is_below_solve(self) -> cython.bint:
        return cell(self.pool.store, self.stamp_cell) == self.stamp and self.outcome == SOLVED

    def has_point(self) -> cython.bint:
        """Whether the last point is still the LP's optimum here."""
        pool = self.pool
        if not (self.is_below_solve() and pool.read_bounds()):
            return False
        if self.demand != self.goal_bound() and pool.columns[GOAL].low > self.program.value - 1e-9 * fabs(
            self.program.value
        ):
            return False
        for index in pool.active:
            column = cython.address(pool.columns[index])
            room: cython.double = INTEGRALITY if column.is_integer else 1e-7 * (1 + fabs(column.value))
            if not column.low - room <= column.value <= column.high + room:
                return False
        for index in range(1, cython.cast(cython.int, pool.rows.size()) if self.has_floats else 0):
            row = cython.address(pool.rows[index])
            if row.guard != TRUE and is_true(pool.store, row.guard) and pool.measure(index) * row.scale > 1e-9:
                return False
        return True

    def propagate(self, store: Store) -> cython.bint:
        if not self.is_asked:
            return True
        self.is_asked = False
        self.pool.read_bounds()
        self.program.update_bounds()
        self.stamp += 1
        set_cell(store, self.stamp_cell, self.stamp)
        self.demand = self.goal_bound()
        self.outcome = self.solve()
        if self.outcome == UNDECIDED:
            return True
        is_usable = self.combine(cython.address(self.program.multipliers), self.outcome != INFEASIBLE)
        if self.outcome == SOLVED:
            self.age_rows()
        return not is_usable or self.conclude(store)

    def solve(self) -> cython.int:
        """Loads the rows that the point breaks, and solves again, for some rounds."""
        outcome: cython.int = UNDECIDED
        for rounds in range(MANY_ROUNDS + 1):
            outcome = self.program.optimise()
            if outcome != SOLVED:
                break
            self.list_fractional()
            if rounds > 0:
                self.age_rows()
            if rounds >= (MANY_ROUNDS if self.fractional.empty() or self.pool.store.level == 0 else FEW_ROUNDS):
                break
            if not self.load_violated() and not (
                any([separate() for separate in self.separators]) and self.load_violated()
            ):
                break
        return outcome

    def list_fractional(self) -> cython.bint:
        self.fractional.clear()
        for index in self.pool.active:
            if self.pool.columns[index].is_integer and distance_to_whole(self.pool.columns[index].value) > INTEGRALITY:
                self.fractional.push_back(index)
        return True

    def load_violated(self) -> cython.bint:
        """The rows that are furthest from the point go first. Returns whether there were any.

        Below the root, a cut is looked at less often the longer it has waited.
        """
        pool = self.pool
        ranked: vector[pair[cython.double, cython.int]] = vector[pair[cython.double, cython.int]]()
        least_efficacy: cython.double = LEAST_EFFICACY_IN_TREE if pool.store.level > 0 else 1e-5
        tolerance: cython.double = 2e-9 if self.has_floats else 1e-6
        for index in range(1, cython.cast(cython.int, pool.rows.size())):
            row = cython.address(pool.rows[index])
            is_due: cython.bint = (
                row.kind != CUT or row.age == 0 or pool.store.level == 0 or (self.stamp + index) % (4 + row.age) == 0
            )
            if row.place == UNLOADED and is_due and is_true(pool.store, row.guard):
                excess = pool.measure(index)
                row.age += 1
                if excess * row.scale > tolerance and (row.kind != CUT or excess > least_efficacy * row.norm):
                    ranked.push_back(pair[cython.double, cython.int](-excess / (row.norm + 1e-300), index))
        sort(ranked.begin(), ranked.end())
        rows: vector[cython.int] = vector[cython.int]()
        cuts: vector[cython.int] = vector[cython.int]()
        for at in range(ranked.size()):
            index = ranked[at].second
            if pool.rows[index].kind != CUT:
                if rows.size() < MOST_ROWS_PER_ROUND:
                    rows.push_back(index)
            elif cuts.size() < MOST_CUTS_PER_ROUND and not self.is_parallel(index, cython.address(cuts)):
                cuts.push_back(index)
                rows.push_back(index)
        self.loaded_cuts += cuts.size()
        return not rows.empty() and self.program.load_rows(cython.address(rows))

    def is_parallel(self, index: cython.int, chosen: cython.pointer[vector[cython.int]]) -> cython.bint:
        pool, row = self.pool, self.pool.rows[index]
        for at in range(row.start, row.end):
            self.dense_row[pool.entries[at].column] = pool.entries[at].weight
        found: cython.bint = False
        for other in chosen[0]:
            product: cython.double = 0
            for at in range(pool.rows[other].start, pool.rows[other].end):
                product += pool.entries[at].weight * self.dense_row[pool.entries[at].column]
            pool.store.work += (pool.rows[other].end - pool.rows[other].start) >> 1
            if product > MOST_PARALLEL * row.norm * pool.rows[other].norm:
                found = True
                break
        for at in range(row.start, row.end):
            self.dense_row[pool.entries[at].column] = 0
        return found

    def age_rows(self) -> cython.bint:
        """Unloads the rows that have long been slack, once they are enough to be worth the disturbance."""
        pool = self.pool
        oldest: cython.int = thresholds.OLDEST_ROW if pool.store.level > 0 else min(3, thresholds.OLDEST_ROW)
        idle: vector[cython.int] = vector[cython.int]()
        for place in range(cython.cast(cython.int, pool.loaded.size())):
            index = pool.loaded[place]
            row = cython.address(pool.rows[index])
            row.age = row.age + 1 if row.kind != CORE and self.program.is_slack(place) else 0
            if row.age > oldest and pool.measure(index) * row.scale < -1e-6:
                idle.push_back(place)
        return idle.size() <= pool.loaded.size() // 10 or self.program.unload_rows(cython.address(idle))

    def measure_rows(self) -> None:
        """For the separators."""
        for index in range(1, cython.cast(cython.int, self.pool.rows.size())):
            self.pool.measure(index)

    def fractional_count(self) -> int:
        return self.fractional.size()

    def set_phases(self) -> None:
        """Makes the point's rounding the first choice for each literal."""
        for index in self.pool.active:
            column = cython.address(self.pool.columns[index])
            if column.subject < 0:
                self.pool.store.last_signs[~column.subject >> 1] = column.value < 0.5
