"""Global optimisation with no integer left to decide: boxes wait in a heap, and the one with the best bound goes next.

It works at the root, and tells the engine only the best bound of any box, which in the end conflicts with the demand.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import lower
from cython.cimports.fzsolver.engine.types import BY_FACT, TRUE, reason_of
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import (
    SUM,
    Interval,
    add_up,
    has_shrunk,
    is_empty,
    key_of,
    magnitude,
    meet,
    middle,
    point,
    width,
)
from cython.cimports.fzsolver.reals.branchers.float_completion import FloatCompletion
from cython.cimports.fzsolver.reals.contractors.contractor import Contractor
from cython.cimports.fzsolver.reals.contractors.smear import split_point
from cython.cimports.fzsolver.reals.expressions.system import ABOVE, BELOW, OTHER_THAN
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.algorithm import pop_heap, push_heap
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any

WORK_PER_TURN = cython.declare(i64, 200_000)
LAST_RESORT = cython.declare(cython.double, 1e-4)
# A box that tightening has cut to this share is examined again, and not split.
WORTH_REPEATING = cython.declare(cython.double, 0.6)
LONGEST_PAUSE = cython.declare(cython.int, 60)
# One split in so many goes by derivatives, whatever the LP's errors say.
BY_SMEAR = cython.declare(i64, 8)
ANNOTATED_FAVOUR = cython.declare(cython.double, 2)


@cython.final
@cython.cclass
class BestFirst(FloatCompletion):
    """Below the root, and with strict comparisons, it searches depth first."""

    contractor: Contractor
    has_begun: cython.bint
    # `(bound, place)`. The leaves of a box are at `place * leaf_count` of `waiting`.
    heap: vector[pair[cython.double, cython.int]]
    waiting: vector[Interval]
    vacant: vector[cython.int]
    most_waiting: cython.size_t
    # Boxes that are taken before the heap's
    dive: vector[pair[cython.double, cython.int]]
    root: vector[Interval]
    # The best bound of a box that was too small to split
    skipped_bound: cython.double
    bound: cython.double
    tightening_pause: cython.int
    since_tightening: cython.int
    blame: vector[cython.double]
    samples: vector[Interval]

    def __init__(self, reals: Any, options: Any) -> None:
        FloatCompletion.__init__(self, reals, options)
        self.contractor, self.most_waiting = reals.contractor, thresholds.MOST_WAITING_BOXES
        self.has_begun, self.skipped_bound, self.bound = False, -INFINITY, INFINITY
        self.tightening_pause = self.since_tightening = 0
        self.root.resize(self.system.dag.size)
        self.samples.resize(self.system.dag.size)

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        if self.store.level > 0 or (self.link.read(self.root.data()) and self.has_strict()):
            return FloatCompletion.choose(self)
        if not self.has_begun:
            self.has_begun, self.box = True, self.root
            self.push(INFINITY, False)
        end: i64 = self.store.work + WORK_PER_TURN
        demand = self.system.requirements[self.link.goal].range.low
        while self.store.work < end and self.pop(demand):
            if self.examine(demand):
                return not self.accept()
        best: cython.double = self.skipped_bound if self.heap.empty() else max(self.heap[0].first, self.skipped_bound)
        for entry in self.dive:
            best = max(best, entry.first)
        if (
            best >= demand
            and self.skipped_bound > -INFINITY
            and self.dive.empty()
            and (self.heap.empty() or self.heap[0].first < demand)
        ):
            self.store.give_up()
        elif best == -INFINITY:
            self.store.fail(reason_of(BY_FACT, 0))
        else:
            # What was dropped fell short of the demand, and no more is known of it.
            cell: i64 = max(key_of(best), lower(self.store, self.link.goal_view) - 1)
            self.store.raise_lower(self.link.goal_view ^ 1, -cell, reason_of(BY_FACT, 0))
        return self.pick_literal(TRUE)

    @cython.cfunc
    @cython.exceptval(-1)
    def has_strict(self) -> cython.bint:
        for index in self.system.running:
            if self.system.requirements[index].relation in (BELOW, ABOVE, OTHER_THAN):
                return True
        return False

    @cython.cfunc
    def push(self, bound: cython.double, dives: cython.bint) -> None:
        count = self.system.leaf_count
        if self.vacant.empty():
            self.vacant.push_back(self.heap.size() + self.dive.size())
            self.waiting.resize(self.waiting.size() + count)
        for leaf in range(count):
            self.waiting[cython.cast(cython.size_t, self.vacant.back()) * count + leaf] = self.box[leaf]
        if dives or self.heap.size() >= self.most_waiting:
            self.dive.push_back(pair[cython.double, cython.int](bound, self.vacant.back()))
        else:
            self.heap.push_back(pair[cython.double, cython.int](bound, self.vacant.back()))
            push_heap(self.heap.begin(), self.heap.end())
        self.vacant.pop_back()

    @cython.cfunc
    @cython.exceptval(-1)
    def pop(self, demand: cython.double) -> cython.bint:
        """Makes the next box current. Returns whether there is one."""
        while not (self.dive.empty() and self.heap.empty()):
            source = cython.address(self.heap) if self.dive.empty() else cython.address(self.dive)
            if self.dive.empty():
                pop_heap(self.heap.begin(), self.heap.end())
            self.bound, place = source.back().first, source.back().second
            source.pop_back()
            self.vacant.push_back(place)
            is_wanted: cython.bint = self.bound >= demand
            for leaf in range(self.system.leaf_count if is_wanted else 0):
                self.box[leaf] = meet(
                    self.waiting[cython.cast(cython.size_t, place) * self.system.leaf_count + leaf], self.root[leaf]
                )
                is_wanted = is_wanted and not is_empty(self.box[leaf])
            if is_wanted:
                return True
        return False

    @cython.cfunc
    @cython.exceptval(-1)
    def examine(self, demand: cython.double) -> cython.bint:
        """Refutes, narrows or splits the box. Returns whether the point is a better solution."""
        relaxation, node = self.relaxation, self.system.requirements[self.link.goal].node
        self.boxes += 1
        if not self.contractor.contract(self.box.data()):
            return False
        self.bound = min(self.bound, self.box[node].high)
        relaxation.box, relaxation.has_point = self.box, False
        if self.may_relax:
            if not relaxation.examine(demand) or relaxation.bound < demand:
                return False
            self.bound = min(self.bound, relaxation.bound)
        relaxation.point_epoch = self.store.epoch if relaxation.has_point else -1
        if self.finds_point():
            self.push(self.bound, True)
            return True
        has_blame: cython.bint = relaxation.has_point and self.boxes % BY_SMEAR != 0 and self.assign_blame()
        if relaxation.has_point and not self.narrow(demand):
            return False
        repeats: cython.bint = False
        for leaf in range(self.system.leaf_count if relaxation.has_point else 0):
            repeats = repeats or has_shrunk(self.box[leaf], relaxation.box[leaf], WORTH_REPEATING)
            self.box[leaf] = relaxation.box[leaf]
        if repeats and self.since_tightening == 0 and self.leaf_to_split(self.precision) >= 0:
            self.push(self.bound, True)
        else:
            self.divide(self.most_blamed() if has_blame else -1, demand)
        return False

    @cython.cfunc
    @cython.exceptval(-1)
    def finds_point(self) -> cython.bint:
        if (
            self.boxes % (1 + min(self.failed_searches // 8, 30)) == 0
            or width(self.box[self.system.requirements[self.link.goal].node]) < self.gap
        ):
            if (
                self.search_box(False)
                and self.points.value(self.system.requirements[self.link.goal].node) > self.wanted()
            ):
                self.failed_searches = 0
                return self.improve()
            self.failed_searches += 1
            if self.is_start_due():
                return self.search_afar(self.starts % 3 != 2)
        return False

    @cython.cfunc
    @cython.exceptval(-1)
    def narrow(self, demand: cython.double) -> cython.bint:
        """The relaxation's box, by reduced costs and now and then by an LP for each bound. False if nothing is left."""
        relaxation = self.relaxation
        relaxation.narrow_by_reduced_costs(add_up(relaxation.bound, -demand))
        self.since_tightening += 1
        if self.since_tightening <= self.tightening_pause:
            return True
        self.since_tightening = 0
        if relaxation.has_leak and relaxation.confine_endless(demand):
            return True
        if not relaxation.tighten(demand):
            self.tightening_pause //= 2
            return False
        gains: cython.int = 0
        for leaf in range(self.system.leaf_count):
            gains += has_shrunk(self.box[leaf], relaxation.box[leaf], WORTH_REPEATING)
        self.tightening_pause = (
            self.tightening_pause * 3 // 4
            if 3 * gains > self.system.leaf_count
            else min(self.tightening_pause + 1, LONGEST_PAUSE)
        )
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def assign_blame(self) -> cython.bint:
        """Weighs each node's error at the LP's point by its rows' multipliers, and shares that out among its leaves."""
        relaxation, rows, dag = self.relaxation, self.relaxation.rows, self.system.dag
        if relaxation.has_leak:
            return False
        self.blame.assign(dag.size, 0)
        for row in range(self.system.requirements.size(), rows.ranges.size()):
            for at in range(rows.starts[row], rows.starts[row + 1] if relaxation.duals[row] != 0 else 0):
                node = rows.columns[at]
                if rows.first_keys[node] <= rows.keys[row] and (
                    node + 1 == dag.size or rows.keys[row] < rows.first_keys[node + 1]
                ):
                    self.blame[node] += fabs(relaxation.duals[row] * rows.weights[at].low)
        for node in range(dag.size):
            self.samples[node] = (
                point(min(max(relaxation.point[node], relaxation.box[node].low), relaxation.box[node].high))
                if rows.is_column[node] or node < self.system.leaf_count
                else dag.evaluate(node, self.samples.data())
            )
            if node >= self.system.leaf_count and rows.is_column[node] and dag.nodes[node].operation != SUM:
                value = dag.evaluate(node, self.samples.data())
                error: cython.double = (
                    width(relaxation.box[node]) if is_empty(value) else fabs(middle(value) - relaxation.point[node])
                )
                self.blame[node] = (self.blame[node] + magnitude(relaxation.reduced[node])) * min(error, 1e100)
            else:
                self.blame[node] = 0
            if is_empty(self.samples[node]):
                self.samples[node] = point(1)
        for node in range(dag.size - 1, self.system.leaf_count - 1, -1):
            if self.blame[node] > 0:
                self.pass_blame(node)
        self.store.work += 10 * dag.size
        return True

    @cython.cfunc
    def pass_blame(self, node: cython.int) -> None:
        """A term of a sum gets its share of the sum's width. Any other child gets more the less it has narrowed."""
        dag, box, total = self.system.dag, self.relaxation.box.data(), 0.0
        for adds in range(2):
            for edge in range(dag.nodes[node].first, dag.nodes[node].end):
                child = dag.children[edge]
                share = min(width(box[child]), 1e100)
                if dag.nodes[node].operation == SUM:
                    share *= magnitude(dag.weights[edge])
                elif share > 0:
                    share /= (
                        min(width(self.root[child]), 1e100) + 1e-300
                        if child < self.system.leaf_count
                        else min(magnitude(box[child]), 1e100) + share
                    )
                if not adds:
                    total += share
                elif total > 0:
                    self.blame[child] += self.blame[node] * share / total

    @cython.cfunc
    @cython.exceptval(-2)
    def most_blamed(self) -> cython.int:
        best: cython.int = -1
        for leaf in self.reals.annotated_leaves:
            self.blame[leaf] *= ANNOTATED_FAVOUR
        for index in range(self.system.leaf_count):
            is_wide: cython.bint = width(self.box[index]) > self.precision * self.scale(index, middle(self.box[index]))
            if is_wide and self.blame[index] > 0 and (best < 0 or self.blame[index] > self.blame[best]):
                best = index
        return best

    @cython.cfunc
    def divide(self, leaf: cython.int, demand: cython.double) -> None:
        if leaf < 0:
            leaf = self.leaf_to_split(self.precision)
        if leaf < 0:
            leaf = self.leaf_to_split(self.precision * LAST_RESORT)
        span = self.box[max(leaf, 0)] if self.system.leaf_count > 0 else point(0)
        cut = split_point(span)
        if leaf < 0 or not span.low < cut < span.high:
            self.skipped_bound = max(self.skipped_bound, self.bound)
            self.give_up()
            return
        is_upward: cython.bint = fabs(span.low) > fabs(span.high)
        if self.relaxation.has_point and magnitude(span) < 1e7:
            is_upward = self.relaxation.point[leaf] > cut
            if span.low < self.relaxation.point[leaf] < span.high:
                cut += 0.5 * (self.relaxation.point[leaf] - cut)
        for is_first in range(2):
            self.box[leaf] = Interval(cut, span.high) if is_upward == is_first else Interval(span.low, cut)
            self.push(self.bound, is_first and (demand == -INFINITY or self.bound == INFINITY) and self.boxes % 40 != 0)
