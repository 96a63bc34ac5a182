"""Prunes nothing. It remembers the value that each of some views and literals last had, past any backtrack."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, is_fixed, is_open, is_true, lower
from cython.cimports.fzsolver.intervals.machine import LARGEST_I64, i64
from cython.cimports.libcpp.vector import vector


@cython.final
@cython.cclass
class Recorder(Propagator):
    # Each is a view or `~literal`.
    subjects: vector[cython.int]
    values: vector[i64]

    def add(self, subject: cython.int) -> int:
        """Before it is attached. Returns the subject's place."""
        self.changes.push_back(self.subjects.size())
        self.subjects.push_back(subject)
        self.values.push_back(LARGEST_I64)
        return self.changes.back()

    def value(self, place: cython.int) -> int | None:
        return None if self.values[place] == LARGEST_I64 else self.values[place]

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for place in range(self.subjects.size()):
            subject = self.subjects[place]
            if subject >= 0:
                self.watch_fixed(store, subject, place)
            else:
                self.watch_literal(store, ~subject, place)
                self.watch_literal(store, ~subject ^ 1, place)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        for place in self.changes:
            subject = self.subjects[place]
            if subject >= 0 and is_fixed(store, subject):
                self.values[place] = lower(store, subject)
            elif subject < 0 and not is_open(store, ~subject):
                self.values[place] = is_true(store, ~subject)
        return True
