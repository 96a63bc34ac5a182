"""Branching on floats: `float_search`, on the relaxation's point, and the splitting that ends in a solution."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.brancher import Brancher
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.engine.store import lower, upper
from cython.cimports.fzsolver.engine.types import View, bound_atom
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import magnitude, middle, width
from cython.cimports.fzsolver.reals.contractors.smear import split_point
from cython.cimports.fzsolver.reals.expressions.link import Link, cell_of
from cython.cimports.fzsolver.reals.linearisation.relaxation import Relaxation
from cython.cimports.libc.math import INFINITY, fabs, floor
from cython.cimports.libcpp.vector import vector

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any

INTEGRALITY = cython.declare(cython.double, 1e-6)
UPWARD = ("indomain_reverse_split", "indomain_max", "outdomain_min")


def can_split(brancher: Brancher, view: View) -> cython.bint:
    return lower(brancher.store, view) + 2 < upper(brancher.store, view)


def pick_half(brancher: Brancher, view: View, cut: cython.double, upward: cython.bint) -> cython.bint:
    cell: i64 = max(lower(brancher.store, view) + 1, min(upper(brancher.store, view) - 1, cell_of(cut) & ~1))
    brancher.choice = bound_atom(view, cell + 1) if upward else bound_atom(view ^ 1, -cell)
    return True


@cython.final
@cython.cclass
class FloatLabelling(Brancher):
    """Bisects the chosen variable until each is no wider than the precision, or it has had its share of splits.

    Followed to the letter for ever, it would keep the search from every point that is not in its order.
    """

    link: Link
    leaves: vector[cython.int]
    degrees: vector[cython.double]
    precision: cython.double
    splits_left: i64
    variable_choice: str
    value_choice: str
    random: Random

    def __init__(
        self, link: Link, leaves: list[int], precision: float, variable_choice: str, value_choice: str, random: Random
    ) -> None:
        Brancher.__init__(self, link.exact)
        self.link, self.leaves, self.precision = link, leaves, precision
        self.splits_left = thresholds.ANNOTATED_SPLITS * len(leaves)
        self.variable_choice, self.value_choice, self.random = variable_choice, value_choice, random

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        best: cython.int = -1
        least: cython.double = INFINITY
        for leaf in self.leaves:
            if width(self.link.interval(leaf)) > self.precision and can_split(self, self.link.views[leaf]):
                if best < 0 or self.rank(leaf) < least:
                    best, least = leaf, self.rank(leaf)
        if best < 0 or self.splits_left <= 0:
            return False
        self.splits_left -= 1
        span = self.link.interval(best)
        upward = self.value_choice in UPWARD or (self.value_choice.endswith("random") and self.random.below(2) == 1)
        if magnitude(span) == INFINITY:
            return pick_half(self, self.link.views[best], split_point(span), span.low == -INFINITY)
        return pick_half(self, self.link.views[best], middle(span), upward)

    @cython.cfunc
    @cython.exceptval(-1, check=True)
    def rank(self, leaf: cython.int) -> cython.double:
        span, choice = self.link.interval(leaf), self.variable_choice
        degree: cython.double = self.link.system.users[leaf].size()
        if choice in ("smallest", "largest"):
            return span.low if choice == "smallest" else -span.high
        if choice in ("input_order", "occurrence"):
            return 0 if choice == "input_order" else -degree
        if choice in ("anti_first_fail", "max_regret", "impact"):
            return -width(span)
        return width(span) / (degree + 1 if choice == "dom_w_deg" else 1)


@cython.final
@cython.cclass
class Rounding(Brancher):
    """Branches on the integer that is furthest from whole at the relaxation's point, toward the nearer side."""

    link: Link
    relaxation: Relaxation

    def __init__(self, reals: Any) -> None:
        self.link, self.relaxation = reals.link, reals.relaxation
        Brancher.__init__(self, self.link.exact)
        self.resumes = True

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        if self.relaxation.point_epoch != self.store.epoch:
            return False
        best: cython.int = -1
        furthest: cython.double = -1
        for leaf in range(self.link.system.leaf_count):
            if self.link.system.is_integer[leaf] and self.relaxation.rows.is_column[leaf]:
                span, value = self.link.interval(leaf), self.relaxation.point[leaf]
                distance = fabs(value - floor(value + 0.5))
                if width(span) > 0 and magnitude(span) < 1e15 and distance > furthest:
                    best, furthest = leaf, distance
        if best < 0:
            return False
        span, view = self.link.interval(best), self.link.views[best]
        value = min(max(self.relaxation.point[best], span.low), span.high)
        nearest = floor(value + 0.5)
        if nearest > span.low and (value <= nearest or nearest == span.high or furthest < INTEGRALITY):
            return self.pick_bound(view, int(nearest))
        return self.pick_bound(view ^ 1, -int(nearest))
