"""The last brancher when every solution is wanted and floats are printed: it reports each isolated root once."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.types import FALSE, TRUE
from cython.cimports.fzsolver.intervals.real import Interval, middle, plus, width
from cython.cimports.fzsolver.reals.branchers.float_completion import FloatCompletion
from cython.cimports.fzsolver.reals.expressions.system import ESSENTIAL, EXACTLY
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any, Callable

# In units of the precision: how far from its box a root may be found, and how near two are to be the same.
NEARBY = cython.declare(cython.double, 10)
# Around a multiple root, rounding leaves a blur of solutions up to this wide.
WIDEST_BLUR = cython.declare(cython.double, 1e-3)
NUDGE = cython.declare(cython.double, 3e-3)
NUDGES = cython.declare(cython.int, 6)
# Points that are nearer than this may be one blurred root, unless each is proved.
MOVED = cython.declare(cython.double, 2e-4)
# A continuum has solutions at every distance from a point. This is the least distance that is tried.
NEAREST = cython.declare(cython.double, 1e-7)
NEAREST_WITH_PROOFS = cython.declare(cython.double, 1e-13)
MOST_PROOFS = cython.declare(cython.int, 4)
# No two of these are in a simple ratio, so evenly spaced roots cannot pass for a blur.
BLUR_SAMPLES = (0.5, 0.381966, 0.707107, 0.141593)
EXACT = cython.declare(cython.double, 1e-14)


@cython.final
@cython.cclass
class Roots(FloatCompletion):
    printed: list[Any]
    discrete_values: Callable[[], object]
    # By the values of the printed integers: each root so far, as its leaves, its printed floats and its enclosures
    found: dict[Any, list[Any]]

    def __init__(
        self,
        reals: Any,
        options: Any,
        printed: list[int],
        discrete_values: Callable[[], Any],
    ) -> None:
        FloatCompletion.__init__(self, reals, options)
        self.printed, self.discrete_values = printed, discrete_values
        self.found = {}

    def start_afresh(self, continua: Any) -> None:
        self.found, self.abandoned = {}, set(continua)

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        may_relax, is_loose = self.may_relax, self.link.read(self.box.data()) and self.is_underdetermined()
        self.relaxation.tightens = self.store.work > thresholds.WORK_BEFORE_TIGHTENING
        self.may_relax = may_relax and (is_loose or self.relaxation.tightens)
        must_propagate = self.begin()
        self.may_relax = may_relax
        if must_propagate:
            return self.pick_literal(TRUE)
        if self.abandoned and self.discrete_values() in self.abandoned:
            return self.pick_literal(FALSE)
        self.keeps_box = (
            self.boxes > thresholds.BOXES_BEFORE_STARTS
            and not is_loose
            and self.is_start_due()
            and self.finds_early_root()
        )
        if self.keeps_box:
            return False
        leaf = self.leaf_to_split(self.precision)
        if (
            (leaf < 0 or is_loose or self.boxes % thresholds.BOXES_BETWEEN_PROBES == 0)
            and self.search_box(leaf < 0)
            and self.is_continuum()
        ):
            self.store.forgo_proof()
            self.is_repeat = False
            self.abandoned.add(self.discrete_values())
            return not self.accept()
        is_doubted: cython.bint = self.doubted_epoch == self.store.epoch != self.strictness.asked_epoch
        if is_doubted or not ((leaf < 0 or self.is_printed_tiny()) and self.polish()):
            return self.split(leaf)
        if leaf < 0 and self.has_free_leaf():
            self.store.forgo_proof()
        self.accept()
        self.is_repeat = not self.is_new()
        return False

    @cython.cfunc
    @cython.exceptval(-1)
    def finds_early_root(self) -> cython.bint:
        """Only a proved root will do, which the search of its box is then sure to know again."""
        if not (self.search_afar(False) and self.points.snap_to_zero() and self.accept()):
            return False
        self.is_repeat = False
        return self.reals.enclosures is not None and self.is_new()

    @cython.cfunc
    @cython.exceptval(-1)
    def is_underdetermined(self) -> cython.bint:
        freedom: cython.int = 0
        for leaf in range(self.system.leaf_count):
            freedom += (
                self.points.declared[leaf].low < self.points.declared[leaf].high and not self.system.is_integer[leaf]
            )
        for index in self.system.running:
            freedom -= (
                self.system.requirements[index].relation == EXACTLY
                and self.system.requirements[index].role == ESSENTIAL
            )
        return freedom > 0

    @cython.cfunc
    @cython.exceptval(-1)
    def has_free_leaf(self) -> cython.bint:
        """Whether a printed float is left wide, because no requirement depends on it."""
        for node in self.printed:
            if node < self.system.leaf_count and not self.system.is_integer[node]:
                if width(self.box[node]) > NEARBY * self.precision * self.scale(node, middle(self.box[node])):
                    return True
        return False

    @cython.cfunc
    @cython.exceptval(-1)
    def is_printed_tiny(self) -> cython.bint:
        """Hidden variables may be free while everything printed is settled."""
        if not self.is_underdetermined():
            return False
        ranges = self.values_at(self.box.data(), False)
        return all(
            [
                ranges[node][1] - ranges[node][0] <= self.precision * self.size(node, ranges[node][0])
                for node in self.printed
            ]
        )

    @cython.cfunc
    @cython.exceptval(-1, check=True)
    def size(self, node: cython.int, value: cython.double) -> cython.double:
        return self.scale(node, value) if node < self.system.leaf_count else max(1.0, min(fabs(value), 1e300))

    @cython.cfunc
    @cython.exceptval(-1)
    def polish(self) -> cython.bint:
        """Finds a solution in the box or just beside it, since a root on a cut belongs to both sides."""
        self.limits = self.box
        for leaf in range(self.system.leaf_count):
            self.points.x[leaf] = middle(self.box[leaf])
            room: cython.double = NEARBY * self.precision * self.scale(leaf, self.points.x[leaf])
            if not self.system.is_integer[leaf]:
                self.limits[leaf] = plus(self.box[leaf], Interval(-room, room))
        self.points.confine(self.limits.data())
        return self.points.repair(30) and self.points.snap_to_zero()

    @cython.cfunc
    def printed_values(self) -> list[Any]:
        self.points.evaluate()
        ranges = self.values_at(self.points.thin.data(), True)
        return [ranges[node][0] for node in self.printed]

    @cython.cfunc
    @cython.exceptval(-1, check=True)
    def distance(self, first: list[Any], second: list[Any]) -> cython.double:
        farthest: cython.double = 0
        for index in range(len(self.printed)):
            gap: cython.double = fabs(first[index] - second[index])
            farthest = max(farthest, gap / self.size(self.printed[index], first[index]) if gap > 0 else 0)
        return farthest

    @cython.cfunc
    @cython.exceptval(-1)
    def is_continuum(self) -> cython.bint:
        """Whether the solution, when nudged and repaired, settles somewhere else. Leaves the point as it was."""
        start, printed = self.points.x, self.printed_values()
        self.release()
        has_moved: cython.bint = False
        for attempt in range(NUDGES):
            nudge: cython.double = NUDGE * (1 if attempt < NUDGES // 2 else 30)
            for leaf in range(self.system.leaf_count):
                self.points.x[leaf] = start[leaf] + nudge * (2 * self.random.fraction() - 1) * self.scale(
                    leaf, start[leaf]
                )
            self.release()
            if self.points.repair(60) and self.points.violation() <= EXACT:
                has_moved = self.is_joined(start, printed)
                if has_moved:
                    break
        self.points.x = start
        return has_moved

    @cython.cfunc
    @cython.exceptval(-1)
    def is_joined(self, start: vector[cython.double], printed: list[Any]) -> cython.bint:
        """Whether there are solutions ever nearer to the start, which there are not near an isolated root."""
        apart = self.distance(printed, self.printed_values())
        needs_proofs: cython.bint = apart <= MOVED
        steps: cython.int = 0
        proved: Any = None
        while apart > (NEAREST_WITH_PROOFS if needs_proofs and steps < MOST_PROOFS else NEAREST):
            for leaf in range(self.system.leaf_count):
                self.points.x[leaf] = start[leaf] + 0.3 * (self.points.x[leaf] - start[leaf])
            if not self.points.repair(60) or self.points.violation() > EXACT:
                return False
            before, apart = apart, self.distance(printed, self.printed_values())
            if not 0.01 * before < apart < 0.9 * before:
                return False
            steps += 1
            if needs_proofs and self.points.prove():
                enclosures = self.values_at(self.points.thin.data(), False)
                needs_proofs, proved = proved is None or self.overlap(proved, enclosures), enclosures
        return steps > 0 and not needs_proofs

    @cython.cfunc
    @cython.exceptval(-1)
    def overlap(self, first: list[Any], second: list[Any]) -> cython.bint:
        return all([first[at][0] <= second[at][1] and second[at][0] <= first[at][1] for at in self.printed])

    @cython.cfunc
    @cython.exceptval(-1)
    def is_new(self) -> cython.bint:
        leaves, enclosures = self.points.x, self.reals.enclosures
        printed = [self.reals.values[node] for node in self.printed]
        known = self.found.setdefault(self.discrete_values(), [])
        for other_leaves, other_printed, other_enclosures in known:
            distance = self.distance(printed, other_printed)
            if distance > max(WIDEST_BLUR, NEARBY * self.precision):
                continue
            if enclosures is not None and other_enclosures is not None:
                if self.overlap(enclosures, other_enclosures):
                    return False
            elif distance <= NEARBY * self.precision or self.is_blurred_with(leaves, other_leaves, other_printed):
                return False
        known.append((leaves, printed, enclosures))
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def is_blurred_with(self, mine: vector[cython.double], theirs: list[Any], printed: list[Any]) -> cython.bint:
        """Whether the floats alone can go all the way to the other root through solutions."""
        for share in (*BLUR_SAMPLES, 1.0):
            for leaf in range(self.system.leaf_count):
                self.points.x[leaf] = mine[leaf]
                if not self.system.is_integer[leaf]:
                    self.points.x[leaf] += share * (theirs[leaf] - mine[leaf])
            if not self.points.is_solution():
                return False
        return self.distance(printed, self.printed_values()) <= NEARBY * self.precision
