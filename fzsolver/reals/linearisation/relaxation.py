"""Bounds the objective, or refutes a node, by the linear relaxation. Interval arithmetic certifies each claim."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import Store, lower
from cython.cimports.fzsolver.engine.types import COSTLY, TRUE, Reason, View
from cython.cimports.fzsolver.intervals.real import (
    SUM,
    Interval,
    add_up,
    div_up,
    entire,
    has_shrunk,
    hull,
    is_empty,
    is_within,
    magnitude,
    meet,
    middle,
    mul_up,
    point,
    width,
)
from cython.cimports.fzsolver.propagators.sparing import Sparing
from cython.cimports.fzsolver.reals.contractors.contractor import Contractor
from cython.cimports.fzsolver.reals.expressions.link import Link
from cython.cimports.fzsolver.reals.linearisation.linear_program import LinearProgram
from cython.cimports.fzsolver.reals.linearisation.rows import Rows, certify
from cython.cimports.fzsolver.simplex.dual import INFEASIBLE, SOLVED
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

from fzsolver.reals.contractors.propagation import watch_everything

WORTH_PUSHING = cython.declare(cython.double, 0.1)
WORTH_WRITING = cython.declare(cython.double, 0.95)
WORTH_REPEATING = cython.declare(cython.double, 0.5)


class Relaxation(Sparing):
    box: vector[Interval]
    costs: vector[Interval]
    reduced: vector[Interval]
    duals: vector[cython.double]
    point: vector[cython.double]
    solved_box: vector[Interval]

    def __init__(self, link: Link, ranges: Contractor, objective: cython.int, objective_view: View) -> None:
        """`ranges` is a contractor that leaves a range in every running node."""
        self.link, self.ranges = link, ranges
        self.objective, self.objective_view = objective, objective_view
        self.rows = Rows(link.system)
        self.program = LinearProgram(self.rows)
        self.point.resize(link.system.dag.size, 0)
        self.bound, self.has_point = INFINITY, False
        self.priority = COSTLY
        self.is_active = self.tightens = self.is_dormant = False
        self.box.resize(link.system.dag.size)
        self.point_epoch = self.solved_epoch = -1
        self.solved_running = 0

    def attach(self, store: Store) -> cython.bint:
        return self.is_dormant or watch_everything(self, store, self.link)

    def filter(self, store: Store) -> cython.bint:
        link = self.link
        if not self.is_active or (link.read(self.box.data()) and self.is_stale(store)):
            return True
        demand: cython.double = link.least(self.objective_view) if self.objective >= 0 else -INFINITY
        if not self.examine(demand):
            return store.fail(self.reason(store))
        if not self.has_point:
            return True
        self.point_epoch = store.epoch
        if self.objective < 0:
            return not self.tightens or (
                self.write_box(store, False) if self.tighten(demand) else store.fail(link.everything())
            )
        if not link.raise_lower(self.objective_view ^ 1, link.goal < 0, -self.bound, self.reason(store)):
            return False
        return self.narrow_by_reduced_costs(add_up(self.bound, -demand)) and self.write_box(store, self.is_plain)

    def offset(self) -> cython.double:
        """The objective's constant, which its row leaves out."""
        if self.objective < 0:
            return 0
        node = self.link.system.dag.nodes[self.link.system.requirements[self.objective].node]
        return node.constant.high if node.operation == SUM else 0.0

    def examine(self, demand: cython.double) -> cython.bint:
        """Solves the LP of `box`, and leaves `bound` and perhaps a point. Returns False if it holds no solution."""
        rows = self.rows
        self.bound, self.has_point, self.is_plain, self.has_leak = INFINITY, False, False, True
        if not self.build_rows():
            return False
        self.costs.assign(rows.bounds.size(), point(0))
        if self.objective >= 0:
            # The objective's row is free, so that a hopeless node gives a bound and not a less certain ray.
            rows.ranges[self.objective] = entire()
            for at in range(rows.starts[self.objective], rows.starts[self.objective + 1]):
                self.costs[rows.columns[at]] = rows.weights[at]
        self.program.load(False)
        outcome = self.solve(cython.address(self.costs))
        if outcome == INFEASIBLE:
            self.costs.assign(rows.bounds.size(), point(0))
            return self.proved_bound(cython.address(self.costs), -add_up(self.offset(), -demand)) >= 0
        self.has_point = outcome == SOLVED
        if self.has_point and self.objective >= 0:
            value: cython.double = 0
            for column in range(rows.bounds.size()):
                value += middle(self.costs[column]) * self.point[column]
            floor: cython.double = value - 1 - fabs(value)
            self.bound = add_up(max(floor, self.proved_bound(cython.address(self.costs), floor)), self.offset())
            rows.earlier.swap(rows.latest)
            rows.latest = self.point
        return True

    def narrow_by_reduced_costs(self, gap: cython.double) -> cython.bint:
        """A leaf cannot move so far from the bound that it faces that the objective falls by more than the gap."""
        for leaf in range(self.link.system.leaf_count if 0 <= gap < INFINITY and not self.has_leak else 0):
            cost, old = self.reduced[leaf], self.rows.bounds[leaf]
            if cost.low <= 0 <= cost.high or magnitude(old) == INFINITY:
                continue
            rate = min(fabs(cost.low), fabs(cost.high))
            room = div_up(add_up(gap, mul_up(add_up(magnitude(cost), -rate), magnitude(old))), rate)
            allowed = (
                Interval(-add_up(-old.high, room), INFINITY)
                if cost.low > 0
                else Interval(-INFINITY, add_up(old.low, room))
            )
            if not is_empty(narrowed := self.link.system.rounded(leaf, meet(allowed, self.box[leaf]))):
                self.box[leaf] = narrowed
        return True

    def write_box(self, store: Store, is_plain: cython.bint) -> cython.bint:
        reason: Reason = 0
        for leaf in range(self.link.system.leaf_count):
            if self.link.improves(leaf, self.box[leaf], WORTH_WRITING):
                if reason == 0 and self.objective >= 0:
                    store.note(self.objective_view, lower(store, self.objective_view))
                if reason == 0:
                    reason = self.reason(store) if is_plain else self.link.everything()
                if not self.link.write(leaf, self.box[leaf], reason):
                    return False
        return True

    def build_rows(self) -> cython.bint:
        """For the box that has been read. Returns False if that turns out to hold no solution."""
        self.rows.build(self.box.data(), False)
        return self.rows.is_flat or (self.ranges.contract(self.box.data()) and self.rows.build(self.box.data(), True))

    def is_stale(self, store: Store) -> cython.bint:
        """Whether the last solve was at this node, and little has changed since."""
        system = self.link.system
        stale: cython.bint = store.epoch == self.solved_epoch and system.running.size() == self.solved_running
        for leaf in range(system.leaf_count if stale else 0):
            now = self.box[leaf]
            if system.is_integer[leaf] and self.point_epoch == store.epoch:
                stale = stale and (
                    not self.rows.is_column[leaf] or now.low - 1e-9 <= self.point[leaf] <= now.high + 1e-9
                )
            elif not self.rows.is_flat:
                stale = stale and not has_shrunk(self.solved_box[leaf], now, WORTH_REPEATING)
        if not stale:
            self.solved_epoch, self.solved_running, self.solved_box = store.epoch, system.running.size(), self.box
        return stale

    def tighten(self, demand: cython.double) -> cython.bint:
        """After `examine`, pushes each leaf of the box both ways, skipping a bound that some point has come near.

        Returns False if the box holds no solution that meets the demand.
        """
        rows, count = self.rows, self.link.system.leaf_count
        if demand > -INFINITY:
            rows.ranges[self.objective] = Interval(-add_up(self.offset(), -demand), INFINITY)
        if self.has_leak or demand > -INFINITY:
            self.program.load(False)
        reached: vector[Interval] = vector[Interval]()
        for leaf in range(count):
            reached.push_back(point(self.point[leaf]))
        for side in range(2 * count):
            leaf, is_upper = side % count, side < count
            span = self.box[leaf]
            gap = span.high - reached[leaf].high if is_upper else reached[leaf].low - span.low
            if not rows.is_column[leaf] or not (WORTH_PUSHING * width(span) < gap or gap == INFINITY):
                continue
            self.reduced.assign(rows.bounds.size(), point(0))
            self.reduced[leaf] = point(1 if is_upper else -1)
            outcome = self.solve(cython.address(self.reduced))
            if outcome == INFEASIBLE:
                self.reduced[leaf] = point(0)
            elif outcome != SOLVED:
                continue
            certificate = certify(rows, cython.address(self.reduced), cython.address(self.duals))
            if outcome == INFEASIBLE:
                return certificate.leak > 0 or certificate.bound >= 0
            if certificate.leak == 0:
                allowed = Interval(-INFINITY, certificate.bound) if is_upper else Interval(-certificate.bound, INFINITY)
                self.box[leaf] = self.link.system.rounded(leaf, meet(span, allowed))
                if is_empty(self.box[leaf]):
                    return False
            for other in range(count):
                reached[other] = hull(reached[other], point(self.program.value(other)))
        return True

    def confine_endless(self, demand: cython.double) -> cython.bint:
        """After `examine`, bounds the box's unbounded leaves if the rows allow. Returns whether they did."""
        reach = self.extent(-add_up(self.offset(), -demand))
        for leaf in range(self.link.system.leaf_count if reach < INFINITY else 0):
            if self.rows.is_column[leaf] and magnitude(self.rows.bounds[leaf]) == INFINITY:
                self.box[leaf] = hull(meet(self.box[leaf], Interval(-reach, reach)), point(middle(self.box[leaf])))
        return reach < INFINITY

    def solve(self, costs: cython.pointer[vector[Interval]]) -> cython.int:
        """Only a solve for `costs` itself moves the point."""
        outcome = self.program.solve(costs, cython.address(self.duals))
        for node in range(self.point.size() if outcome == SOLVED and costs == cython.address(self.costs) else 0):
            self.point[node] = self.program.value(node)
        return outcome

    def proved_bound(self, costs: cython.pointer[vector[Interval]], floor: cython.double) -> cython.double:
        """By the last multipliers, for the points whose objective is at least `floor`."""
        self.reduced = costs[0]
        certificate = certify(self.rows, cython.address(self.reduced), cython.address(self.duals))
        self.is_plain, self.has_leak = self.rows.is_flat and certificate.leak == 0, certificate.leak > 0
        if certificate.leak == 0:
            return certificate.bound
        return add_up(certificate.bound, mul_up(certificate.leak, self.extent(floor)))

    def extent(self, floor: cython.double) -> cython.double:
        """A bound M on the size of every column that has an infinite bound.

        A rounding error on such a column spoils a certificate by a multiple of M. But certificates for the columns
        themselves then say `M <= b + e * M` with a tiny e, and that bounds M.
        """
        rows = self.rows
        if self.objective >= 0:
            rows.ranges[self.objective] = Interval(floor, INFINITY)
        self.program.load(True)
        directions: list[dict[int, int]] = [{}]
        ends: cython.double = 0
        for column in range(rows.bounds.size()):
            bound = rows.bounds[column]
            if is_within(entire(), bound):
                directions += [{column: 1}, {column: -1}]
            elif magnitude(bound) == INFINITY:
                directions[0][column] = 1 if bound.high == INFINITY else -1
                ends = add_up(ends, min(fabs(bound.low), fabs(bound.high)))
        reach: cython.double = 0
        leak: cython.double = 0
        for direction in directions:
            self.reduced.assign(rows.bounds.size(), point(0))
            for column, sign in direction.items():
                self.reduced[column] = point(sign)
            if self.solve(cython.address(self.reduced)) != SOLVED:
                return INFINITY
            certificate = certify(rows, cython.address(self.reduced), cython.address(self.duals))
            reach, leak = max(reach, certificate.bound), max(leak, certificate.leak)
        return div_up(add_up(reach, ends), -add_up(leak, -1)) if leak < 1 else INFINITY

    def reason(self, store: Store) -> Reason:
        """A plain certificate rests only on the rows that it uses, and on the bounds that its reduced costs face."""
        system = self.link.system
        if not self.is_plain:
            return self.link.everything()
        for leaf in range(system.leaf_count if store.explaining else 0):
            view = self.link.views[leaf]
            if self.reduced[leaf].high > 0:
                store.note(view ^ 1, lower(store, view ^ 1))
            if self.reduced[leaf].low < 0:
                store.note(view, lower(store, view))
        for index in range(system.requirements.size()):
            if self.duals[index] != 0 and system.requirements[index].condition != TRUE:
                store.note_literal(system.requirements[index].condition)
        return store.noted()
