"""Learnt clauses and solutions as bytes, for other processes that have posted the same model.

Clauses are a row of atoms. Each starts with one that holds its length and its glue. Bounds go as bounds, since each
process numbers their literals in its own way.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.clauses import clause_at
from cython.cimports.fzsolver.engine.ladder import bound_literal
from cython.cimports.fzsolver.engine.types import Atom, Lit, bound_atom
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.search.tree import Tree
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector


def export_bound(tree: Tree, view: cython.int, bound: i64) -> None:
    tree.exports.push_back(Atom(1, 1))
    tree.exports.push_back(bound_atom(view, bound))


def take_exports(tree: Tree, views: cython.int, literals: cython.int) -> bytes:
    """The clauses since the last call that use only the first so many views and literals."""
    common: vector[Atom] = vector[Atom]()
    start: cython.size_t = 0
    while start < tree.exports.size():
        end: cython.size_t = start + 1 + tree.exports[start].bound
        is_common: cython.bint = True
        for at in range(start + 1, end):
            subject = tree.exports[at].subject
            is_common &= -literals <= subject < views and (subject < 0 or not tree.store.sides[subject].opaque)
        for at in range(start, end if is_common else start):
            common.push_back(tree.exports[at])
        start = end
    tree.exports.clear()
    return cython.cast(cython.p_char, common.data())[: common.size() * cython.sizeof(Atom)] if common.size() else b""


def import_clauses(tree: Tree, data: bytes) -> None:
    """At the root. They count as learnt, so those that are of no use here are deleted in time."""
    atoms: vector[Atom] = vector[Atom](len(data) // cython.sizeof(Atom))
    memcpy(atoms.data(), cython.cast(cython.p_char, data), len(data))
    clauses = tree.engine.clauses
    literals: vector[Lit] = vector[Lit]()
    start: cython.size_t = 0
    while start < atoms.size() and not tree.exhausted:
        literals.clear()
        for at in range(start + 1, start + 1 + atoms[start].bound):
            atom = atoms[at]
            literals.push_back(
                ~atom.subject if atom.subject < 0 else bound_literal(tree.store, atom.subject, atom.bound)
            )
        learnt = clauses.learnt.size()
        if tree.store.witness is not None:
            tree.store.witness.check_clause(literals, "a shared clause")
        clauses.add(cython.address(literals), atoms[start].subject)
        if clauses.learnt.size() > learnt:
            clause_at(clauses, clauses.learnt.back()).activity = tree.analysis.clause_increment
        tree.engine.spend(10 + 2 * literals.size())
        start += 1 + atoms[start].bound


def snapshot(tree: Tree, views: cython.size_t, literals: cython.size_t) -> tuple[bytes, bytes]:
    """The first so many bounds and truth values."""
    bounds = cython.cast(cython.p_char, tree.store.bounds.data())
    truth = cython.cast(cython.p_char, tree.store.truth.data())
    return bounds[: views * cython.sizeof(i64)] if views else b"", truth[:literals]
