"""Subcircuit: the nodes that do not loop form one cycle. Circuit is the same with no loops.

`NoShortCycle` checks and prevents early closing, and `Reachability` demands strong connection; the explanations
follow Francis and Stuckey, "Explaining circuit propagation", 2014. All-different is posted beside them.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import Store, contains, is_false, is_fixed, is_true, lower
from cython.cimports.fzsolver.engine.types import CHEAP, COSTLY, Lit, Reason, Term
from cython.cimports.fzsolver.propagators.sparing import Sparing
from cython.cimports.libcpp.vector import vector

NOBODY = cython.declare(cython.int, -1)


@cython.cclass
class Successors(Sparing):
    """Term i is the successor of node i. Nodes count from zero, and every view has value literals."""

    terms: vector[Term]
    loops: vector[Lit]
    count: cython.int
    inside: vector[cython.char]
    nodes: vector[cython.int]

    def __init__(self, terms: list[tuple[int, int]], loops: list[int]) -> None:
        self.count = len(terms)
        for loop in loops:
            self.loops.push_back(loop)
        for view, offset in terms:
            self.terms.push_back(Term(offset, view))

    @cython.cfunc
    @cython.final
    @cython.inline
    @cython.exceptval(check=False)
    def has_arc(self, store: Store, source: cython.int, target: cython.int) -> cython.bint:
        return contains(store, self.terms[source].view, target - self.terms[source].offset)

    @cython.cfunc
    @cython.final
    @cython.exceptval(-1)
    def loop_the_rest(self, store: Store, reason: Reason) -> cython.bint:
        for node in range(self.count):
            if not self.inside[node] and not store.assign(self.loops[node], reason):
                return False
        return True

    @cython.cfunc
    @cython.final
    @cython.exceptval(check=False)
    def needed_node(self, store: Store) -> cython.int:
        """A node that is not inside and cannot loop."""
        for node in range(self.count):
            if not self.inside[node] and is_false(store, self.loops[node]):
                return node
        return NOBODY


@cython.final
@cython.cclass
class NoShortCycle(Successors):
    next: vector[cython.int]
    previous: vector[cython.int]

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.priority, self.always = CHEAP, True
        for node in range(self.count):
            self.watch_fixed(store, self.terms[node].view)
            self.watch_literal(store, self.loops[node] ^ 1)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def filter(self, store: Store) -> cython.bint:
        self.next.assign(self.count, NOBODY)
        self.previous.assign(self.count, NOBODY)
        self.inside.assign(self.count, False)
        store.work += 2 * self.count
        for node in range(self.count):
            if is_fixed(store, self.terms[node].view):
                target: cython.int = lower(store, self.terms[node].view) + self.terms[node].offset
                if self.previous[target] != NOBODY:
                    return True  # all-different will fail
                self.next[node], self.previous[target] = target, node
        for node in range(self.count):
            if self.previous[node] == NOBODY and self.next[node] != NOBODY and not self.keep_open(store, node):
                return False
        for node in range(self.count):
            if self.next[node] != NOBODY and self.next[node] != node:
                self.follow(node)
                return self.loop_the_rest(store, self.path_reason(store, self.nodes.size()))
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def follow(self, node: cython.int) -> cython.bint:
        self.nodes.clear()
        while node != NOBODY and not self.inside[node]:
            self.inside[node] = True
            self.nodes.push_back(node)
            node = self.next[node]
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def keep_open(self, store: Store, start: cython.int) -> cython.bint:
        """A path may not close while some node off it needs a visit. Forgets the path, so that only cycles stay."""
        self.follow(start)
        end = self.nodes.back()
        needed = self.needed_node(store) if self.has_arc(store, end, start) else NOBODY
        for node in self.nodes:
            self.inside[node], self.next[node] = False, NOBODY
        if needed == NOBODY:
            return True
        store.note_literal(self.loops[needed] ^ 1)
        reason = self.path_reason(store, self.nodes.size() - 1)
        return store.remove(self.terms[end].view, start - self.terms[end].offset, reason)

    @cython.cfunc
    def path_reason(self, store: Store, arcs: cython.int) -> Reason:
        for index in range(arcs if store.explaining else 0):
            store.note_fixed(self.terms[self.nodes[index]].view)
        return store.noted()


@cython.final
@cython.cclass
class Reachability(Successors):
    outside: vector[cython.int]

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.priority = COSTLY
        for term in self.terms:
            self.watch_domain(store, term.view)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def filter(self, store: Store) -> cython.bint:
        self.inside.assign(self.count, False)
        root = self.needed_node(store)
        return root == NOBODY or (self.confine(store, root, True) and self.confine(store, root, False))

    @cython.cfunc
    @cython.exceptval(-1)
    def confine(self, store: Store, root: cython.int, forward: cython.bint) -> cython.bint:
        """Nodes that the root does not reach, or that do not reach it, must loop."""
        self.inside.assign(self.count, False)
        self.inside[root] = True
        self.nodes.assign(1, root)
        self.outside.clear()
        for node in range(self.count):
            if node != root and not is_true(store, self.loops[node]):
                self.outside.push_back(node)
        at: cython.size_t = 0
        while at < self.nodes.size() and not self.outside.empty():
            reached, kept = self.nodes[at], 0
            store.work += self.outside.size()
            for node in self.outside:
                if self.has_arc(store, reached, node) if forward else self.has_arc(store, node, reached):
                    self.inside[node] = True
                    self.nodes.push_back(node)
                else:
                    self.outside[kept] = node
                    kept += 1
            self.outside.resize(kept)
            at += 1
        return self.outside.empty() or self.loop_the_rest(store, self.cut_reason(store, root, forward))

    @cython.cfunc
    def cut_reason(self, store: Store, root: cython.int, forward: cython.bint) -> Reason:
        store.note_literal(self.loops[root] ^ 1)
        for node in range(self.count if store.explaining else 0):
            if is_true(store, self.loops[node]):
                store.note_literal(self.loops[node])
        for node in self.outside:
            for index in range(self.nodes.size() if store.explaining else 0):
                source, target = node, self.nodes[index]
                if forward:
                    source, target = target, source
                store.note_absent(self.terms[source].view, target - self.terms[source].offset)
        return store.noted()
