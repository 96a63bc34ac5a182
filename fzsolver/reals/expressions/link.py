"""Floats on the engine's trail.

To the engine a float is an integer that numbers cells of the real line. Doubles are ordered as integers; each even
one is a cell by itself, and each odd one stands for the open gap between its neighbours. So the negation of
`x <= c` is exactly `x > c`, and bounds, literals and learning need no second kind of number.
"""

from __future__ import annotations

from math import ceil, nextafter

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import Store, is_true, lower
from cython.cimports.fzsolver.engine.types import NO_VIEW, TRUE, Reason, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import Interval, double_of, has_shrunk, is_within, key_of, meet
from cython.cimports.fzsolver.reals.expressions.system import FOR_RELAXATION, System
from cython.cimports.libc.math import INFINITY
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import Bound

LARGEST_EXACT = 2**53
LARGEST_FLOAT = 2**1023


def cell_of(x: cython.double) -> i64:
    return key_of(x)


def start_of(cell: i64) -> cython.double:
    return double_of(cell - (cell & 1))


def new_float(store: Store, low: cython.double, high: cython.double) -> View:
    view = store.new_variable(key_of(low), key_of(high))
    store.sides[view].continuous = store.sides[view ^ 1].continuous = True
    return view


@cython.cfunc
def float_below(bound: Bound) -> cython.double:
    if abs(bound) <= LARGEST_EXACT:
        return float(bound)
    return -INFINITY if bound < -LARGEST_FLOAT else nextafter(float(min(bound, LARGEST_FLOAT)), -INFINITY)


def integer_hull(low: Bound, high: Bound) -> Any:
    return float_below(low), -float_below(-high)


class Link:
    views: vector[View]

    def __init__(self, system: System, exact: Exact, views: list[int], goal: cython.int) -> None:
        self.system = system
        self.store = exact.store
        self.exact = exact
        self.views = views
        self.goal = goal
        self.goal_view = NO_VIEW if goal < 0 else new_float(self.store, -INFINITY, INFINITY)

    def interval(self, leaf: cython.int) -> Interval:
        return Interval(self.least(self.views[leaf]), -self.least(self.views[leaf] ^ 1))

    def least(self, view: View) -> cython.double:
        if self.store.sides[view].continuous:
            return start_of(lower(self.store, view))
        return float_below(self.exact.lower(view))

    def root_box(self) -> list[Any]:
        box: vector[Interval] = vector[Interval](self.system.leaf_count)
        self.read(box.data())
        return [(span.low, span.high) for span in box]

    def read(self, box: cython.pointer[Interval]) -> cython.bint:
        """Fills in the leaves, and sets the system running the requirements that now apply."""
        system = self.system
        for leaf in range(system.leaf_count):
            box[leaf] = self.interval(leaf)
        for index in range(system.requirements.size()):
            requirement = cython.address(system.requirements[index])
            system.set_running(index, requirement.role != FOR_RELAXATION and is_true(self.store, requirement.condition))
        if self.goal >= 0:
            system.requirements[self.goal].range.low = start_of(lower(self.store, self.goal_view))
        self.store.work += system.leaf_count + system.requirements.size()
        return system.list_running()

    def improves(self, leaf: cython.int, value: Interval, ratio: cython.double) -> cython.bint:
        old = self.interval(leaf)
        return not is_within(old, value) and (self.system.is_integer[leaf] or has_shrunk(old, meet(old, value), ratio))

    def write(self, leaf: cython.int, value: Interval, reason: Reason) -> cython.bint:
        view, is_integer = self.views[leaf], self.system.is_integer[leaf]
        return self.raise_lower(view, is_integer, value.low, reason) and (
            self.raise_lower(view ^ 1, is_integer, -value.high, reason)
        )

    def raise_lower(self, view: View, is_integer: cython.bint, bound: cython.double, reason: Reason) -> cython.bint:
        if not is_integer:
            return self.store.raise_lower(view, key_of(bound), reason)
        return not -INFINITY < bound < INFINITY or self.exact.raise_lower(view, ceil(bound), reason)

    def everything(self) -> Reason:
        """The explanation that always serves: all that `read` looks at."""
        if self.store.explaining:
            for view in self.views:
                self.store.note_bounds(view)
            for index in self.system.running:
                if self.system.requirements[index].condition != TRUE:
                    self.store.note_literal(self.system.requirements[index].condition)
            if self.goal >= 0:
                self.exact.note_lower(self.goal_view)
        return self.store.noted()
