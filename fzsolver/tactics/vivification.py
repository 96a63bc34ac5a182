"""Vivification (Luo et al., 2017): denies a good learnt clause literal by literal, and keeps those that mattered."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.clauses import clause_at, literals_of
from cython.cimports.fzsolver.engine.store import is_open, is_true
from cython.cimports.fzsolver.engine.types import Lit, literal_atom
from cython.cimports.fzsolver.intervals.machine import i64, u64
from cython.cimports.fzsolver.search.tree import Tree
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

HIGHEST_GLUE = cython.declare(cython.int, 8)
SIGNATURES = cython.declare(cython.int, 1 << 16)
MIX = cython.declare(u64, 0x9E3779B97F4A7C15)


@cython.final
@cython.cclass
class Vivifier:
    tree: Tree
    # Hashes of the clauses that have been tried
    tried: vector[u64]
    literals: vector[Lit]
    kept: vector[Lit]
    shortened = cython.declare(i64, visibility="readonly")

    def __init__(self, tree: Tree) -> None:
        self.tree, self.shortened = tree, 0
        self.tried.resize(SIGNATURES, 0)

    def run(self, budget: i64) -> None:
        """At the root, with nothing left to propagate."""
        store, clauses = self.tree.store, self.tree.engine.clauses
        end, signs = store.work + budget, store.last_signs
        ranked: vector[pair[cython.float, cython.int]] = vector[pair[cython.float, cython.int]]()
        for reference in clauses.learnt:
            clause = clause_at(clauses, reference)
            if clause.glue <= HIGHEST_GLUE and clause.activity > 0:
                ranked.push_back(pair[cython.float, cython.int](-clause.activity / clause.glue, reference))
        sort(ranked.begin(), ranked.end())
        store.work += 5 * ranked.size()
        for entry in ranked:
            clause = clause_at(clauses, entry.second)
            self.literals.clear()
            for at in range(clause.size):
                self.literals.push_back(literals_of(clause)[at])
            if store.work > end or store.closed:
                break
            if self.is_new(cython.address(self.literals)) and self.shorten():
                self.replace(entry.second)
        for index in range(signs.size()):
            store.last_signs[index] = signs[index]

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_new(self, literals: cython.pointer[vector[Lit]]) -> cython.bint:
        signature: u64 = 0
        for literal in literals[0]:
            signature += ((literal + 1) * MIX) ^ ((literal + 1) * MIX) >> 29
        is_new: cython.bint = self.tried[signature % SIGNATURES] != signature
        self.tried[signature % SIGNATURES] = signature
        return is_new

    @cython.cfunc
    @cython.exceptval(-1)
    def shorten(self) -> cython.bint:
        """Returns whether `kept` is a shorter clause than `literals`."""
        store, engine, analysis = self.tree.store, self.tree.engine, self.tree.analysis
        store.forget_root_events()
        self.kept.clear()
        is_traced: cython.bint = False
        for literal in self.literals:
            if is_true(store, literal):
                is_traced = store.level > 0 and analysis.find_decisions(literal_atom(literal))
                self.kept.push_back(literal)
                break
            if is_open(store, literal) and not (store.decide(literal_atom(literal ^ 1)) and engine.propagate()):
                is_traced = analysis.find_conflicting_decisions()
                break
        if is_traced:
            for level in analysis.kept:
                self.kept.push_back(~store.levels[level - 1].decision.subject ^ 1)
        engine.backtrack(0)
        return is_traced and self.kept.size() < self.literals.size()

    @cython.cfunc
    @cython.exceptval(-1)
    def replace(self, reference: cython.int) -> cython.bint:
        """The old clause goes at the next tidying."""
        clauses = self.tree.engine.clauses
        old, count = clause_at(clauses, reference)[0], clauses.learnt.size()
        clause_at(clauses, reference).activity = -1e30
        self.shortened += 1
        self.is_new(cython.address(self.kept))
        consistent = clauses.add(
            cython.address(self.kept), max(1, min(old.glue, cython.cast(cython.int, self.kept.size()) - 1))
        )
        if clauses.learnt.size() > count:
            clause_at(clauses, clauses.learnt.back()).activity = old.activity
        return consistent and self.tree.engine.propagate()
