"""Tries given values first, skipping any that is no longer possible. Serves warm starts and neighbourhoods."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.brancher import Brancher
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import cell, contains, has_values, holds, set_cell, value_literal
from cython.cimports.fzsolver.engine.types import Atom, Lit, View, bound_atom, literal_atom, negated
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.libcpp.vector import vector


class Hints(Brancher):
    atoms: vector[Atom]

    def __init__(self, exact: Exact) -> None:
        Brancher.__init__(self, exact)
        self.next = self.store.new_cell(0)

    def clear(self) -> cython.bint:
        self.atoms.clear()
        return set_cell(self.store, self.next, 0)

    def add_literal(self, literal: Lit) -> cython.bint:
        self.atoms.push_back(literal_atom(literal))
        return True

    def add_bound(self, view: View, bound: i64) -> cython.bint:
        self.atoms.push_back(bound_atom(view, bound))
        return True

    def add_value(self, view: View, value: i64) -> cython.bint:
        """At the root."""
        if not contains(self.store, view, value):
            return True
        if has_values(self.store, view):
            return self.add_literal(value_literal(self.store, view, value))
        return self.add_bound(view, value) and self.add_bound(view ^ 1, -value)

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        for index in range(cell(self.store, self.next), cython.cast(i64, self.atoms.size())):
            self.choice = self.atoms[index]
            if not holds(self.store, self.choice) and not holds(self.store, negated(self.choice)):
                return set_cell(self.store, self.next, index)
        return False
