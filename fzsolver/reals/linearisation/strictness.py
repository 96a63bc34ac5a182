"""Refutes a box that only its strict inequalities rule out, such as `x < y, y <= z, z <= x`.

Contractors and the relaxation see closed sets, so splitting alone would follow the line x = y = z for ever.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import COSTLY
from cython.cimports.fzsolver.intervals.real import entire, point
from cython.cimports.fzsolver.reals.expressions.system import ABOVE, BELOW
from cython.cimports.fzsolver.reals.linearisation.relaxation import Relaxation
from cython.cimports.fzsolver.reals.linearisation.rows import Certificate, certify
from cython.cimports.fzsolver.simplex.dual import INFEASIBLE, SOLVED
from cython.cimports.libc.math import fabs, floor

# How far the strict rows are moved in, which is well past the LP solver's tolerance
PUSH = cython.declare(cython.double, 1e-6)
# Relative to the limits: no point can be told to hold strictly in so little room.
NO_ROOM = cython.declare(cython.double, 1e-14)
NEGLIGIBLE = cython.declare(cython.double, 1e-9)
# A multiple of every number up to 16, so that small ratios become whole numbers
COMMON_DENOMINATOR = cython.declare(cython.double, 720720)


class Strictness(Propagator):
    """It watches nothing, and runs only when search asks."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, self.system = relaxation, relaxation.link.system
        self.priority = COSTLY
        self.asked_epoch = -1
        self.pause = self.waited = 0

    def attach(self, store: Store) -> cython.bint:
        return True

    def ask(self, store: Store, is_urgent: cython.bint) -> cython.bint:
        """Returns whether it is now queued. Unless that is urgent, it is so less often the less it finds."""
        if self.asked_epoch == store.epoch or not (is_urgent or self.relaxation.is_active):
            return False
        for index in self.system.running:
            if self.side(index) != 0:
                self.waited += 1
                if self.waited <= self.pause and not is_urgent:
                    return False
                self.asked_epoch, self.waited, self.pause = store.epoch, 0, self.pause + 1
                self.guides = not is_urgent
                return self.system.engine.schedule(self.identity)
        return False

    def side(self, index: cython.int) -> cython.int:
        """The sign of a multiplier that uses the strict side of a running requirement, or zero if it has none."""
        relation = self.system.requirements[index].relation
        return self.system.is_running[index] * (1 if relation == BELOW else -1 if relation == ABOVE else 0)

    def propagate(self, store: Store) -> cython.bint:
        relaxation, rows = self.relaxation, self.relaxation.rows
        if self.asked_epoch != store.epoch:
            return True
        relaxation.link.read(relaxation.box.data())
        if not relaxation.build_rows():
            return store.fail(relaxation.link.everything())
        outcome = self.solve_pushed()
        if outcome != INFEASIBLE:
            if outcome == SOLVED and self.guides:
                relaxation.point_epoch = store.epoch
            return True
        is_thin = self.is_too_thin()
        if not self.is_refuted():
            self.guides = False
            ray, box = relaxation.duals, rows.bounds
            # Derived bounds are rounded, and so spoil a certificate that the rows alone would give.
            for leaf in range(self.system.leaf_count if rows.is_flat else 0):
                if rows.is_column[leaf] and not self.system.is_integer[leaf]:
                    rows.bounds[leaf] = entire()
            if not (rows.is_flat and self.solve_pushed() == INFEASIBLE and self.is_refuted()):
                if not is_thin:
                    return True
                relaxation.duals, rows.bounds = ray, box
                store.forgo_proof()
                self.certificate()
        self.pause = 0
        return store.fail(relaxation.reason(store))

    def solve_pushed(self) -> cython.int:
        """With the strict rows moved in. A point that it finds has room, and so may guide the search of the box."""
        relaxation, rows = self.relaxation, self.relaxation.rows
        closed = rows.ranges
        for index in self.system.running:
            rows.ranges[index].high -= PUSH * (self.side(index) > 0)
            rows.ranges[index].low += PUSH * (self.side(index) < 0)
        relaxation.program.load(False)
        rows.ranges = closed
        relaxation.costs.resize(self.system.dag.size, point(0))
        relaxation.reduced = relaxation.costs
        return relaxation.solve(cython.address(relaxation.costs) if self.guides else cython.address(relaxation.reduced))

    def certificate(self) -> Certificate:
        """Its bound is the most that the rows' slacks, weighted by the multipliers, can add up to."""
        relaxation = self.relaxation
        relaxation.reduced.assign(self.system.dag.size, point(0))
        found = certify(relaxation.rows, cython.address(relaxation.reduced), cython.address(relaxation.duals))
        relaxation.is_plain = relaxation.rows.is_flat and found.leak == 0
        return found

    def strict_weight(self) -> cython.double:
        """Of the rows whose slack is surely positive. One that the relaxation has widened is among them."""
        total: cython.double = 0
        for index in self.system.running:
            total += max(0.0, self.side(index) * self.relaxation.duals[index])
        return total

    def is_refuted(self) -> cython.bint:
        """By the multipliers as they are, or else rounded. Leaves them as they were if neither will do."""
        ray = self.relaxation.duals
        for _ in range(2):
            found = self.certificate()
            if found.bound <= 0 and found.leak == 0 and self.strict_weight() > 0:
                return True
            self.round_multipliers()
        self.relaxation.duals = ray
        return False

    def is_too_thin(self) -> cython.bint:
        """Whether only the slack of rounded literals could leave room."""
        found = self.certificate()
        size: cython.double = 0
        for row in range(self.relaxation.rows.ranges.size()):
            multiplier, span = self.relaxation.duals[row], self.relaxation.rows.ranges[row]
            if multiplier != 0:
                size += fabs(multiplier) * max(1.0, fabs(span.high if multiplier > 0 else span.low))
        return max(found.bound, found.leak) <= NO_ROOM * size and self.strict_weight() > NEGLIGIBLE * size

    def round_multipliers(self) -> cython.void:
        """A bound of exactly zero needs multipliers that cancel without rounding."""
        duals = cython.address(self.relaxation.duals)
        largest: cython.double = 0
        for multiplier in duals[0]:
            largest = max(largest, fabs(multiplier))
        least = largest
        for multiplier in duals[0]:
            if fabs(multiplier) > NEGLIGIBLE * largest:
                least = min(least, fabs(multiplier))
        for row in range(duals.size() if least > 0 else 0):
            duals[0][row] = floor(duals[0][row] / least * COMMON_DENOMINATOR + 0.5)
