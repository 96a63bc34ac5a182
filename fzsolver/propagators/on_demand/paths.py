"""Circuit and subcircuit: joins fixed arcs into paths, as in Caseau and Laburthe, "Solving small TSPs with
constraints", 1997. All-different is posted beside it.

In a circuit, a path may not close before it has every node. In a subcircuit, the nodes off a closed path loop.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, cell, is_fixed, lower, lower_at, set_cell, spend
from cython.cimports.fzsolver.engine.types import CHEAP, Position, Term, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.libcpp.vector import vector

# A node's cells. The first is kept at both ends of a path, and the second at its start.
OTHER_END = cython.declare(cython.int, 0)
NODE_COUNT = cython.declare(cython.int, 1)
IS_LEFT = cython.declare(cython.int, 2)
IS_ENTERED = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class Paths(Propagator):
    """Term i is the successor of node i, and nodes count from zero."""

    terms: vector[Term]
    visits_all: cython.bint
    first_cell: cython.int
    inside: vector[cython.char]

    def __init__(self, terms: list[tuple[int, int]], visits_all: bool) -> None:
        for view, offset in terms:
            self.terms.push_back(Term(offset, view))
        self.visits_all = visits_all
        self.priority = CHEAP

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.first_cell = store.cells.size()
        for node in range(self.terms.size()):
            for value in (node, 1, 0, 0):
                store.new_cell(value)
            self.watch_domain(store, self.terms[node].view, node)
            self.changes.push_back(node)
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def get(self, store: Store, node: cython.int, field: cython.int) -> cython.int:
        return cell(store, self.first_cell + 4 * node + field)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def put(self, store: Store, node: cython.int, field: cython.int, value: cython.int) -> cython.bint:
        return set_cell(store, self.first_cell + 4 * node + field, value)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def successor(self, store: Store, node: cython.int) -> cython.int:
        return lower(store, self.terms[node].view) + self.terms[node].offset

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        spend(store, 4 * self.changes.size())
        for node in self.changes:
            if self.get(store, node, IS_LEFT):
                continue
            if not self.keep_open(store, node):
                return False
            if is_fixed(store, self.terms[node].view) and not self.join(store, node):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def keep_open(self, store: Store, end: cython.int) -> cython.bint:
        start = self.get(store, end, OTHER_END)
        if not self.visits_all or self.get(store, start, NODE_COUNT) == cython.cast(cython.int, self.terms.size()):
            return True
        for side in range(2):
            view: View = self.terms[end].view ^ side
            closing: i64 = self.terms[end].offset - start if side else start - self.terms[end].offset
            if lower(store, view) == closing and not store.raise_lower(view, closing + 1, lazily(self, 2 * end + side)):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def join(self, store: Store, node: cython.int) -> cython.bint:
        start, target = self.get(store, node, OTHER_END), self.successor(store, node)
        if self.get(store, target, IS_ENTERED):
            return True  # all-different will fail
        self.put(store, node, IS_LEFT, True)
        self.put(store, target, IS_ENTERED, True)
        if target == start:
            return node == start or self.loop_the_rest(store, start)
        end = self.get(store, target, OTHER_END)
        self.put(store, start, OTHER_END, end)
        self.put(store, end, OTHER_END, start)
        self.put(store, start, NODE_COUNT, self.get(store, start, NODE_COUNT) + self.get(store, target, NODE_COUNT))
        return self.keep_open(store, end)

    @cython.cfunc
    @cython.exceptval(-1)
    def loop_the_rest(self, store: Store, node: cython.int) -> cython.bint:
        spend(store, 2 * self.terms.size())
        self.inside.assign(self.terms.size(), False)
        while not self.inside[node]:
            self.inside[node] = True
            store.note_fixed(self.terms[node].view)
            node = self.successor(store, node)
        reason = store.noted()
        for node in range(cython.cast(cython.int, self.terms.size())):
            view, own = self.terms[node].view, node - self.terms[node].offset
            if not self.inside[node]:
                if not (store.raise_lower(view, own, reason) and store.raise_lower(view ^ 1, -own, reason)):
                    return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        end: cython.int = data >> 1
        view: View = self.terms[end].view ^ (data & 1)
        closing = lower_at(store, view, position)
        node: cython.int = self.terms[end].offset + (-closing if data & 1 else closing)
        while node != end:
            store.note_fixed(self.terms[node].view)
            node = self.successor(store, node)
        return store.note(view, closing)
