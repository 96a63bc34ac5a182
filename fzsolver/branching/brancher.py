"""A brancher picks the next decision. Its negation is the other branch."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import cell, is_fixed, is_open, lower, set_cell
from cython.cimports.fzsolver.engine.types import PLAIN, Lit, View, bound_atom, literal_atom

from fzsolver.intervals.infinity import Bound


class Brancher:
    def __init__(self, exact: Exact) -> None:
        self.exact = exact
        self.store = exact.store
        self.resumes = False

    def choose(self) -> cython.bint:
        """Picks a decision, or returns False if it has none left.

        Picking a true literal asks for another round of propagation, and picking a false one gives the node up
        unproved.
        """
        raise NotImplementedError

    def pick_literal(self, literal: Lit) -> cython.bint:
        self.choice = literal_atom(literal)
        return True

    def pick_bound(self, view: View, bound: Bound) -> cython.bint:
        self.choice = self.exact.decision(view, bound)
        return True

    def truth(self, literal: Lit) -> cython.int:
        """1 for true, -1 for false, 0 for open."""
        return self.store.truth[literal]


@cython.final
@cython.cclass
class InOrder(Brancher):
    parts: list[Brancher]
    current: cython.int

    def __init__(self, exact: Exact, parts: list[Brancher]) -> None:
        Brancher.__init__(self, exact)
        self.parts = parts
        self.current = self.store.new_cell(0)

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        first: cython.int = cell(self.store, self.current)
        for index in range(len(self.parts)):
            part: Brancher = self.parts[index]
            if index < first and not part.resumes:
                continue
            if part.choose():
                self.choice = part.choice
                return True
            if index >= first:
                set_cell(self.store, self.current, index + 1)
        return False


@cython.final
@cython.cclass
class Leftovers(Brancher):
    """Fixes whatever narrow variable or literal is still open, the engine's own included."""

    next_view: cython.int
    next_literal: cython.int

    def __init__(self, exact: Exact) -> None:
        Brancher.__init__(self, exact)
        self.next_view = self.store.new_cell(0)
        self.next_literal = self.store.new_cell(0)

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        store = self.store
        view: View = cell(store, self.next_view)
        while view < cython.cast(View, store.bounds.size()):
            if not (is_fixed(store, view) or store.sides[view].opaque or store.sides[view].continuous):
                break
            view += 2
        set_cell(store, self.next_view, view)
        if view < cython.cast(View, store.bounds.size()):
            self.choice = bound_atom(view ^ 1, -lower(store, view))
            return True
        literal: Lit = cell(store, self.next_literal)
        while literal < cython.cast(Lit, store.truth.size()):
            if is_open(store, literal) and store.meanings[literal].kind == PLAIN:
                return set_cell(store, self.next_literal, literal) and self.pick_literal(literal ^ 1)
            literal += 2
        return False
