"""The last brancher of a model whose floats are linear: with every integer fixed, the LP's point is the solution."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.types import TRUE
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import middle
from cython.cimports.fzsolver.reals.branchers.float_completion import FloatCompletion
from cython.cimports.fzsolver.relaxation.relaxation import Relaxation
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any

REPAIR_STEPS = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class LinearCompletion(FloatCompletion):
    """Where that point will not do, as on the edge of a strict inequality, it searches the box like any other."""

    whole: Relaxation
    # By leaf: its column, or -1
    columns: vector[cython.int]
    has_unknowns: cython.bint
    woken_epoch: i64

    def __init__(self, reals: Any, options: Any) -> None:
        FloatCompletion.__init__(self, reals, options)
        self.columns.assign(self.system.leaf_count, -1)
        self.has_unknowns, self.woken_epoch = reals.has_float_leaves, -1

    def follow(self, relaxation: Relaxation) -> None:
        self.whole = relaxation
        for leaf in range(self.system.leaf_count):
            if not self.system.is_integer[leaf]:
                self.columns[leaf] = relaxation.pool.column_of.get(self.link.views[leaf], -1)

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        if self.system.engine.stalled:
            return self.pick_literal(TRUE)
        if self.woken_epoch == self.store.epoch:
            return FloatCompletion.choose(self)
        is_guided: cython.bint = self.has_unknowns and self.whole is not None
        if is_guided and not self.whole.has_point():
            if self.whole.ask():
                return self.pick_literal(TRUE)
            is_guided = self.whole.is_below_solve()
        if (is_guided or not self.has_unknowns) and self.takes_point():
            return not self.accept()
        self.woken_epoch = self.store.epoch
        self.reals.wake()
        return self.pick_literal(TRUE)

    @cython.cfunc
    @cython.exceptval(-1)
    def takes_point(self) -> cython.bint:
        points = self.points
        self.link.read(self.box.data())
        for leaf in range(self.system.leaf_count):
            column = self.columns[leaf]
            points.x[leaf] = self.whole.pool.columns[column].value if column >= 0 else middle(self.box[leaf])
            if self.system.is_integer[leaf]:
                points.x[leaf] = self.box[leaf].low
        points.confine(self.box.data())
        if not ((points.is_solution() or points.repair(REPAIR_STEPS)) and points.has_clear_room()):
            return False
        return self.link.goal < 0 or self.is_gain(points.value(self.system.requirements[self.link.goal].node))
