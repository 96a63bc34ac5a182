"""The last brancher. With every integer fixed, it looks for a point in the box, and otherwise splits the box."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.brancher import Brancher
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.engine.types import FALSE, TRUE
from cython.cimports.fzsolver.intervals.real import Interval, entire, is_empty, magnitude, meet, middle, point, width
from cython.cimports.fzsolver.reals.branchers.float_search import can_split, pick_half
from cython.cimports.fzsolver.reals.contractors.smear import measure_smear, split_point
from cython.cimports.fzsolver.reals.expressions.link import cell_of
from cython.cimports.fzsolver.reals.expressions.system import ESSENTIAL
from cython.cimports.fzsolver.reals.points.interior_point import InteriorPoint
from cython.cimports.fzsolver.reals.points.local_search import Points
from cython.cimports.libc.math import INFINITY, fabs, pow
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any

DEFAULT_PRECISION = 1e-8
# A box at the precision that holds no solution is split this much further before it is skipped.
LAST_RESORT = cython.declare(cython.double, 1e-4)
SMOOTH = cython.declare(cython.double, 1e-4)
# The proof that a true solution exists takes cubic time, which a large linear model would mostly spend on nothing else.
MOST_LEAVES_TO_PROVE = cython.declare(cython.int, 150)
# After the first few searches from afar, their share of the work falls with their number.
FIRST_STARTS = cython.declare(cython.int, 3)
STARTS_SHARE = cython.declare(cython.double, 3)
REPAIR_STEPS = cython.declare(cython.int, 30)
CLIMB_STEPS = cython.declare(cython.int, 40)
# After a few solutions that gain less than so many gaps, each next one climbs as far as it can.
SLIVER = cython.declare(cython.double, 10)
MOST_SLIVERS = cython.declare(cython.int, 3)
LONGEST_PAUSE = cython.declare(cython.int, 6)


class FloatCompletion(Brancher):
    box: vector[Interval]
    limits: vector[Interval]
    smear: vector[cython.double]

    def __init__(self, reals: Any, options: Any) -> None:
        self.reals, self.link, self.system, self.relaxation = reals, reals.link, reals.system, reals.relaxation
        Brancher.__init__(self, self.link.exact)
        self.resumes, self.is_repeat, self.keeps_box = True, False, False
        self.abandoned: set[Any] = set()
        self.strictness = reals.strictness
        self.failed_epoch = self.doubted_epoch = -1
        self.points = Points(self.system, reals.declared, options.tolerance)
        self.interior, self.random = InteriorPoint(self.system), Random(options.random_seed)
        self.starts, self.starts_work, self.origin = 0, 0, self.store.work
        self.guides: list[Brancher] = []
        self.box.resize(self.system.dag.size)
        self.precision, self.gap = options.precision or DEFAULT_PRECISION, options.gap
        self.best = -INFINITY
        self.may_relax = (options.contractor == "auto" or self.link.goal >= 0) and options.relaxation != "off"
        self.failed_searches = self.rough_points = self.boxes = self.slivers = 0

    def follow(self, relaxation: Any) -> None:
        """The model's linear relaxation has been made."""

    def start_afresh(self, continua: Any) -> None:
        """On another piece of the space."""

    def choose(self) -> cython.bint:
        if self.begin():
            return self.pick_literal(TRUE)
        leaf = self.leaf_to_split(self.precision)
        is_second_look: cython.bint = self.strictness.asked_epoch == self.store.epoch
        if leaf < 0 or is_second_look or self.boxes % (1 + min(self.failed_searches // 16, LONGEST_PAUSE)) == 0:
            if self.search_box(leaf < 0) and (self.link.goal < 0 or self.improve()):
                self.failed_searches = 0
                return not self.accept()
            self.failed_searches += 1
        if self.boxes > thresholds.BOXES_BEFORE_STARTS and self.is_start_due() and self.search_afar(False):
            return not self.accept()
        return self.split(leaf)

    def begin(self) -> cython.bint:
        """Reads the box. Returns whether to propagate first, because that is unfinished or has gained the LP."""
        if self.system.engine.stalled:
            return True
        self.link.read(self.box.data())
        self.boxes += 1
        if not self.may_relax or self.relaxation.is_active:
            return False
        if self.boxes < (2 if self.reals.is_linear or self.link.goal >= 0 else thresholds.BOXES_BEFORE_RELAXING):
            return False
        self.relaxation.is_active = True
        return self.system.engine.schedule(self.relaxation.identity)

    def scale(self, leaf: cython.int, value: cython.double) -> cython.double:
        """What precision is relative to: the value, but at least one unless the whole domain is smaller."""
        return max(fabs(value), min(1.0, magnitude(self.points.declared[leaf])))

    def leaf_to_split(self, precision: cython.double) -> cython.int:
        measure_smear(self.system, self.box.data(), cython.address(self.smear))
        best: cython.int = -1
        for leaf in range(self.system.leaf_count):
            span = self.box[leaf]
            if self.system.is_integer[leaf] or not can_split(self, self.link.views[leaf]) or self.smear[leaf] == 0:
                continue
            if width(span) > precision * self.scale(leaf, middle(span)):
                if magnitude(span) == INFINITY:
                    self.smear[leaf] = 1e9 / (1 + fabs(middle(span))) if fabs(middle(span)) < 1e6 else self.smear[leaf]
                if best < 0 or self.smear[leaf] > self.smear[best]:
                    best = leaf
        return best

    def split(self, leaf: cython.int) -> cython.bint:
        is_urgent: cython.bint = leaf < 0 or self.doubted_epoch == self.store.epoch
        if (is_urgent or self.failed_epoch == self.store.epoch) and self.strictness.ask(self.store, is_urgent):
            return self.pick_literal(TRUE)
        if leaf < 0:
            leaf = self.leaf_to_split(self.precision * LAST_RESORT)
        if leaf < 0:
            return self.give_up() and self.pick_literal(FALSE)
        guide: Brancher
        for guide in self.guides:
            if guide.choose():
                self.choice = guide.choice
                return True
        span = self.box[leaf]
        cut = split_point(span)
        upward: cython.bint = fabs(span.low) > fabs(span.high) or span.low == -INFINITY
        if self.relaxation.point_epoch == self.store.epoch and magnitude(span) < INFINITY:
            upward = self.relaxation.point[leaf] > cut
        return pick_half(self, self.link.views[leaf], cut, upward)

    def search_box(self, is_tiny: cython.bint) -> cython.bint:
        is_guided: cython.bint = self.relaxation.point_epoch == self.store.epoch
        for leaf in range(self.system.leaf_count):
            guides: cython.bint = is_guided and self.relaxation.rows.is_column[leaf]
            self.points.x[leaf] = self.relaxation.point[leaf] if guides else middle(self.box[leaf])
        self.points.confine(self.box.data())
        if not self.points.repair(REPAIR_STEPS):
            self.failed_epoch = self.store.epoch
            return False
        if self.strictness.asked_epoch != self.store.epoch and not self.points.has_clear_room():
            self.doubted_epoch = self.store.epoch
            return False
        # A point that only just meets the tolerance may lie in a box that can still be refuted.
        is_vertex: cython.bint = is_guided and self.relaxation.rows.is_flat
        is_last_resort: cython.bint = is_tiny or is_vertex or self.rough_points > thresholds.MOST_ROUGH_POINTS
        if is_last_resort or self.points.violation() <= SMOOTH * self.points.tolerance:
            return True
        self.rough_points += 1
        return False

    def give_up(self) -> cython.bint:
        """Notes where a box was too small to split, for the warning."""
        leaves: list[int] = []
        self.system.evaluate_running(self.box.data())
        for index in self.system.running:
            requirement = self.system.requirements[index]
            if (
                not leaves
                and requirement.role == ESSENTIAL
                and not (
                    self.system.entails(index, self.system.values[requirement.node]) and self.system.is_defined(index)
                )
            ):
                leaves = [node for node in self.system.scopes[index] if node < self.system.leaf_count]
        self.reals.skipped = [
            (self.reals.leaves[leaf], middle(self.box[leaf])) for leaf in leaves or range(self.system.leaf_count)
        ]
        return True

    def is_start_due(self) -> cython.bint:
        return self.starts < FIRST_STARTS or self.starts_work * (2 + self.starts) < STARTS_SHARE * (
            self.store.work - self.origin
        )

    def search_afar(self, from_point: cython.bint) -> cython.bint:
        """A local search over all floats, from the point or from a random one. Returns whether it ends at a gain."""
        points, start = self.points, self.store.work
        self.starts += 1
        self.release()
        for leaf in range(self.system.leaf_count):
            span = points.limits[leaf]
            if not from_point and not self.system.is_integer[leaf]:
                # Solutions of wide domains mostly have small values.
                reach: cython.double = pow(10, self.starts % 4)
                centre = min(max(0.0, span.low), span.high)
                span = meet(span, Interval(centre - reach, centre + reach)) if width(span) > 1e4 else span
                points.x[leaf] = span.low + self.random.fraction() * width(span)
        if self.link.goal < 0 and self.starts & 1:
            found = points.repair(2 * REPAIR_STEPS)
        else:
            found = self.interior.solve(
                cython.address(points.x), points.limits.data(), self.link.goal, 1e-3 if from_point else 0.1
            ) and points.repair(REPAIR_STEPS)
        self.starts_work += self.store.work - start
        if not (found and points.has_clear_room() and points.violation() <= SMOOTH * points.tolerance):
            return False
        return self.link.goal < 0 or self.is_gain(points.value(self.system.requirements[self.link.goal].node))

    def refine(self) -> cython.bint:
        """From a solution to a local optimum: by second derivatives, or where the model is not smooth by gradients."""
        points, node = self.points, self.system.requirements[self.link.goal].node
        origin, value = points.x, points.value(node)
        self.release()
        has_converged = self.interior.solve(
            cython.address(points.x), points.limits.data(), self.link.goal, 1e-4
        ) and points.repair(REPAIR_STEPS)
        if not (
            has_converged
            and points.has_clear_room()
            and points.value(node) > value
            and points.violation() <= SMOOTH * points.tolerance
        ):
            points.x = origin
            points.evaluate()
        return (has_converged and self.interior.barrier < 1e-9) or points.climb(self.link.goal, CLIMB_STEPS)

    def release(self) -> cython.bint:
        """Lets the floats leave the box."""
        self.limits = self.box
        for leaf in range(self.system.leaf_count):
            if not self.system.is_integer[leaf]:
                self.limits[leaf] = entire()
        return self.points.confine(self.limits.data())

    def improve(self) -> cython.bint:
        """Returns whether the point, after a local search, is worth reporting."""
        node = self.system.requirements[self.link.goal].node
        is_vertex: cython.bint = self.relaxation.point_epoch == self.store.epoch and self.relaxation.rows.is_flat
        if not is_vertex and (self.points.value(node) > self.wanted() or self.boxes & (self.boxes - 1) == 0):
            self.refine()
        return self.is_gain(self.points.value(node))

    def wanted(self) -> cython.double:
        return self.best + 0.01 * self.gap * max(1.0, fabs(self.best)) if self.best > -INFINITY else -INFINITY

    def is_gain(self, value: cython.double) -> cython.bint:
        """If so, it is now the best."""
        if not value > self.wanted():
            return False
        is_sliver: cython.bint = value < self.best + SLIVER * self.gap * max(1.0, fabs(value))
        self.slivers = self.slivers + 1 if is_sliver else 0
        if self.slivers > MOST_SLIVERS:
            self.release()
            self.points.climb(self.link.goal, CLIMB_STEPS)
            value = self.points.value(self.system.requirements[self.link.goal].node)
            self.slivers = MOST_SLIVERS
        self.best = value
        return True

    def accept(self) -> cython.bint:
        """Makes the point the solution."""
        self.points.evaluate()
        self.reals.values = [value + 0.0 for value, _ in self.values_at(self.points.thin.data(), True)]
        for node in range(self.system.dag.size):
            self.relaxation.rows.best[node] = self.reals.values[node]
        self.release()
        is_proved = (
            not self.reals.is_rowwise or self.system.leaf_count <= MOST_LEAVES_TO_PROVE
        ) and self.points.prove()
        self.reals.enclosures = self.values_at(self.points.thin.data(), False) if is_proved else None
        return True

    def values_at(self, leaves: cython.pointer[Interval], as_points: cython.bint) -> list[Any]:
        """Every node's range. One that is undefined belongs to no variable, so any value will do."""
        values = self.system.values.data()
        for node in range(self.system.dag.size):
            values[node] = leaves[node] if node < self.system.leaf_count else self.system.dag.evaluate(node, values)
            if as_points or is_empty(values[node]):
                values[node] = point(0 if is_empty(values[node]) else middle(values[node]))
        return [(values[node].low, values[node].high) for node in range(self.system.dag.size)]

    def demand(self, value: cython.double) -> int:
        """The least cell of the goal that beats a solution's value by the gap."""
        self.best = max(self.best, value)
        wanted: cython.double = value + self.gap * max(1.0, fabs(value))
        if wanted < INFINITY:
            return cell_of(wanted) + 1
        # There may be better solutions, but no double to write them with.
        self.store.forgo_proof()
        return cell_of(INFINITY) + 1
