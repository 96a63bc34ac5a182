"""Lets the LP prune a search that other branchers steer."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.brancher import Brancher
from cython.cimports.fzsolver.engine.types import TRUE
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.relaxation.relaxation import Relaxation


@cython.final
@cython.cclass
class Pruner(Brancher):
    """Takes no decision. It asks for the LP at as many nodes as its share of the work allows."""

    relaxation: Relaxation
    share = cython.declare(cython.double, visibility="public")
    origin: i64
    asked_at: i64
    spent: i64

    def __init__(self, relaxation: Relaxation) -> None:
        Brancher.__init__(self, relaxation.pool.exact)
        self.relaxation, self.resumes = relaxation, True
        self.share, self.origin, self.asked_at, self.spent = 1, self.store.work, -1, 0

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        if self.asked_at >= 0:
            self.spent += self.store.work - self.asked_at
            self.asked_at = -1
        if self.spent > self.share * (self.store.work - self.origin):
            return False
        start: i64 = self.store.work
        if self.relaxation.has_point() or not self.relaxation.ask():
            self.spent += self.store.work - start
            return False
        self.asked_at = start
        return self.pick_literal(TRUE)
