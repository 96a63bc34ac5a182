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
from cython.cimports.fzsolver.reals.linearisation.relaxation import INFEASIBLE, OPTIMAL, UNDECIDED
from cython.cimports.fzsolver.reals.linearisation.rows import Rows, certify
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import TYPE_CHECKING
from fzsolver.reals.contractors.propagation import watch_everything

if TYPE_CHECKING:
    from fzsolver.reals.linearisation.linear_program import LinearProgram

WORTH_PUSHING = cython.declare(cython.double, 0.1)
WORTH_REPEATING = cython.declare(cython.double, 0.5)


class Relaxation(Sparing):
    box: vector[Interval]
    costs: vector[Interval]
    reduced: vector[Interval]
    duals: vector[cython.double]
    loaded_columns: vector[cython.int]
    loaded_weights: vector[cython.double]
    point: vector[cython.double]
    solved_box: vector[Interval]

    def __init__(self, link: Link, ranges: Contractor, objective: cython.int, objective_view: View) -> None:
        """`ranges` is a contractor that leaves a range in every running node."""
        self.link, self.ranges = link, ranges
        self.objective, self.objective_view = objective, objective_view
        self.rows = Rows(link.system)
        self.program: LinearProgram | None = None
        self.priority = COSTLY
        self.is_active = self.tightens = self.is_dormant = False
        self.box.resize(link.system.dag.size)
        self.point_epoch = self.solved_epoch = -1
        self.solved_running = 0

    def attach(self, store: Store) -> cython.bint:
        return self.is_dormant or watch_everything(self, store, self.link)

    def filter(self, store: Store) -> cython.bint:
        link, system, rows = self.link, self.link.system, self.rows
        if not self.is_active or (link.read(self.box.data()) and self.is_stale(store)):
            return True
        if not self.build_rows():
            return store.fail(link.everything())
        self.costs.assign(system.dag.size, point(0))
        offset, demand = 0.0, -INFINITY
        if self.objective >= 0:
            # The objective's row is free, so that a hopeless node gives a bound and not a less certain ray.
            node = system.requirements[self.objective].node
            rows.ranges[self.objective] = entire()
            for at in range(rows.starts[self.objective], rows.starts[self.objective + 1]):
                self.costs[rows.columns[at]] = rows.weights[at]
            offset = system.dag.nodes[node].constant.high if system.dag.nodes[node].operation == SUM else 0.0
            demand = link.least(self.objective_view)
        self.load()
        outcome = self.solve(cython.address(self.costs))
        if outcome == INFEASIBLE:
            self.costs.assign(system.dag.size, point(0))
            if self.proved_bound(cython.address(self.costs), -add_up(offset, -demand)) < 0:
                return store.fail(self.reason(store))
        if outcome != OPTIMAL:
            return True
        self.point_epoch = store.epoch
        if self.objective < 0:
            return not self.tightens or self.tighten(store)
        value: cython.double = 0
        for column in range(system.dag.size):
            value += middle(self.costs[column]) * self.point[column]
        floor: cython.double = value - 1 - fabs(value)
        bound = add_up(max(floor, self.proved_bound(cython.address(self.costs), floor)), offset)
        if not link.raise_lower(self.objective_view ^ 1, link.goal < 0, -bound, self.reason(store)):
            return False
        return not self.is_plain or self.fix_by_reduced_costs(store, add_up(bound, -demand))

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

    def tighten(self, store: Store) -> cython.bint:
        """Pushes each leaf both ways, skipping a bound that some point of the relaxation has already come near."""
        link, count = self.link, self.link.system.leaf_count
        reason = link.everything()
        reached: vector[Interval] = vector[Interval]()
        for leaf in range(count):
            reached.push_back(point(self.point[leaf]))
        for side in range(2 * count):
            leaf, is_upper = side % count, side < count
            span = self.rows.bounds[leaf]
            gap = span.high - reached[leaf].high if is_upper else reached[leaf].low - span.low
            if not self.rows.is_column[leaf] or not WORTH_PUSHING * width(span) < gap < INFINITY:
                continue
            self.costs.assign(self.costs.size(), point(0))
            self.costs[leaf] = point(1 if is_upper else -1)
            if self.solve(cython.address(self.costs)) != OPTIMAL:
                break
            self.reduced = self.costs
            certificate = certify(self.rows, cython.address(self.reduced), cython.address(self.duals))
            bound = certificate.bound if certificate.leak == 0 else INFINITY
            if not link.write(leaf, Interval(-INFINITY, bound) if is_upper else Interval(-bound, INFINITY), reason):
                return False
            for other in range(count):
                reached[other] = hull(reached[other], point(self.point[other]))
        return True

    def load(self) -> cython.bint:
        rows = self.rows
        weights: vector[cython.double] = vector[cython.double]()
        for weight in rows.weights:
            weights.push_back(middle(weight))
        if self.program is None:
            from fzsolver.reals.linearisation.linear_program import LinearProgram

            self.program = LinearProgram(self.link.system.engine)
        elif weights == self.loaded_weights and rows.columns == self.loaded_columns:
            return self.set_bounds(False)
        self.loaded_weights, self.loaded_columns = weights, rows.columns
        self.program.set_matrix(rows.bounds.size(), list(rows.starts), list(rows.columns), list(weights))
        return self.set_bounds(False)

    def set_bounds(self, at_origin: cython.bint) -> cython.bint:
        """At the origin, every finite bound is zero, which leaves the directions in which the region is endless."""
        lows = [shifted(bound.low, at_origin) for bound in self.rows.bounds]
        highs = [shifted(bound.high, at_origin) for bound in self.rows.bounds]
        ranges = [(shifted(each.low, at_origin), shifted(each.high, at_origin)) for each in self.rows.ranges]
        assert self.program is not None
        self.program.set_bounds(lows, highs, ranges)
        return True

    def solve(self, costs: cython.pointer[vector[Interval]]) -> cython.int:
        assert self.program is not None
        found, self.duals = self.program.solve([middle(cost) for cost in costs[0]])
        if found and costs == cython.address(self.costs):
            self.point = found
        return OPTIMAL if found else UNDECIDED if self.duals.empty() else INFEASIBLE

    def proved_bound(self, costs: cython.pointer[vector[Interval]], floor: cython.double) -> cython.double:
        """By the last multipliers, for the points whose objective is at least `floor`."""
        self.reduced = costs[0]
        certificate = certify(self.rows, cython.address(self.reduced), cython.address(self.duals))
        self.is_plain = self.rows.is_flat and certificate.leak == 0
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
        self.set_bounds(True)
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
            if self.solve(cython.address(self.reduced)) != OPTIMAL:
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

    def fix_by_reduced_costs(self, store: Store, gap: cython.double) -> cython.bint:
        """An integer cannot move so far from the bound that it faces that the objective falls by more than the gap."""
        link = self.link
        reason: Reason = 0
        for leaf in range(link.system.leaf_count if gap < INFINITY else 0):
            cost, old = self.reduced[leaf], self.rows.bounds[leaf]
            if not link.system.is_integer[leaf] or cost.low <= 0 <= cost.high or magnitude(old) == INFINITY:
                continue
            rate = min(fabs(cost.low), fabs(cost.high))
            room = div_up(add_up(gap, mul_up(add_up(magnitude(cost), -rate), magnitude(old))), rate)
            allowed = (
                Interval(-add_up(-old.high, room), INFINITY)
                if cost.low > 0
                else Interval(-INFINITY, add_up(old.low, room))
            )
            allowed = link.system.rounded(leaf, meet(allowed, old))
            if link.improves(leaf, allowed, 1):
                if reason == 0:
                    store.note(self.objective_view, lower(store, self.objective_view))
                    reason = self.reason(store)
                if not link.write(leaf, allowed, reason):
                    return False
        return True


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def shifted(bound: cython.double, at_origin: cython.bint) -> cython.double:
    return 0 if at_origin and fabs(bound) < INFINITY else bound
