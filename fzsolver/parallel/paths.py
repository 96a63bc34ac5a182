"""A place in the search tree as plain data, so that another process can take the search up from there.

A path is a list of `(subject, bound, is_decision)`. A decision's other branch is still to be searched.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.store import holds
from cython.cimports.fzsolver.engine.types import AT_LEAST, BY_PATH, Atom, bound_atom, negated, reason_of
from cython.cimports.fzsolver.search.tree import Flip, Tree

from fzsolver.common.type_names import Any


@cython.cfunc
def portable(tree: Tree, atom: Atom, is_decision: cython.bint) -> Any:
    if atom.subject < 0 and tree.store.meanings[~atom.subject].kind == AT_LEAST:
        atom = bound_atom(tree.store.meanings[~atom.subject].view, tree.store.meanings[~atom.subject].value)
    return atom.subject, atom.bound, is_decision


def current_path(tree: Tree) -> list[Any]:
    """Everything after the first decision, which is the guard of `resume`."""
    path = []
    at: cython.size_t = 0
    for level in range(1, tree.store.level + 1):
        if level > 1:
            path.append(portable(tree, tree.store.levels[level - 1].decision, True))
        while at < tree.flips.size() and tree.flips[at].level == level:
            path.append(portable(tree, tree.flips[at].atom, False))
            at += 1
    return path


def resume(tree: Tree, path: list[Any]) -> None:
    """Goes down a path, under a fresh guard literal.

    Whatever is learnt from flips depends on the guard, so it cannot hide a solution from any later path.
    """
    store = tree.store
    tree.flips.clear()
    tree.assume([])
    if tree.guard >= 0:
        tree.add_clause([(~(tree.guard ^ 1), 0)])
    tree.guard = store.new_literal()
    tree.assume([(~tree.guard, 0)])
    for subject, bound, is_decision in [(~tree.guard, 0, True), *path]:
        atom = Atom(bound, subject)
        tree.in_conflict = tree.in_conflict or not tree.engine.propagate()
        if tree.in_conflict or (is_decision and holds(store, negated(atom))):
            break
        if not is_decision:
            tree.flips.push_back(Flip(atom, store.level))
            tree.in_conflict = not store.enforce(atom, reason_of(BY_PATH, 0))
        elif not holds(store, atom):
            tree.decide(atom)


def split(path: list[Any]) -> list[list[Any]]:
    """Two paths that between them leave the same to search, or the path alone if it has no open branch."""
    for index, (subject, bound, is_decision) in enumerate(path):
        if is_decision:
            other = negated(Atom(bound, subject))
            taken = [*path[:index], (subject, bound, False), *path[index + 1 :]]
            return [taken, [*path[:index], (other.subject, other.bound, False)]]
    return [path]
