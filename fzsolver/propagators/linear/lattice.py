"""Fails when a system of linear equations has no solution in integers, whatever the bounds.

Bounds propagation would find that out only by walking through the domains, which on huge ones never ends.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, is_true
from cython.cimports.fzsolver.engine.types import CHEAP

from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import Bound


@cython.final
@cython.cclass
class Lattice(Propagator):
    """An equation is `(condition, {view: weight}, total)`, and counts while its condition is true."""

    exact: Exact
    equations: list[Any]
    views: list[Any]
    last_solvable: object

    def __init__(self, exact: Exact, equations: list[Any]) -> None:
        self.exact = exact
        self.equations = equations
        self.views = list(dict.fromkeys([view for _, terms, _ in equations for view in terms]))
        self.last_solvable = None
        self.priority = CHEAP

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for view in self.views:
            if self.exact.is_wide(view):
                self.watch_bounds(store, view)
            else:
                self.watch_fixed(store, view)
        for condition, _, _ in self.equations:
            self.watch_literal(store, condition)
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        fixed = {
            view: self.exact.lower(view) for view in self.views if self.exact.lower(view) == self.exact.upper(view)
        }
        active = [equation for equation in self.equations if is_true(store, equation[0])]
        store.work += 20 * len(self.views)
        if (fixed, active) == self.last_solvable:
            return True
        rows = []
        for _, terms, total in active:
            rest = total - sum([weight * fixed[view] for view, weight in terms.items() if view in fixed])
            rows.append([{view: weight for view, weight in terms.items() if view not in fixed}, rest])
        if is_solvable(rows):
            self.last_solvable = (fixed, active)
            return True
        for condition, _, _ in active:
            store.note_literal(condition)
        for view in fixed:
            store.note_bounds(view)
        return store.fail(store.noted())


def is_solvable(rows: list[Any]) -> bool:
    """Euclid's algorithm on the columns leaves each row in turn with one unknown, which must come out whole."""
    while rows:
        terms, total = rows[-1]
        if len(terms) > 1:
            pivot = min([(abs(weight), view) for view, weight in terms.items()])[1]
            for view, weight in list(terms.items()):
                if view != pivot:
                    subtract_column(rows, view, pivot, weight // terms[pivot])
            continue
        rows.pop()
        for view, weight in terms.items():
            for row in rows:
                row[1] -= row[0].pop(view, 0) * (total // weight)
            total %= weight
        if total != 0:
            return False
    return True


@cython.cfunc
def subtract_column(rows: list[Any], target: Any, source: Any, times: Bound) -> cython.bint:
    for terms, _ in rows:
        weight = terms.pop(target, 0) - times * terms.get(source, 0)
        if weight:
            terms[target] = weight
    return True
