"""`result <= max(views)` on wide variables: the one rule of a maximum that linear constraints cannot state."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import COSTLY, View
from cython.cimports.fzsolver.propagators.arithmetic.wide_rule import WideRule


@cython.final
@cython.cclass
class WideMaximum(WideRule):
    result: View

    def __init__(self, exact: Exact, result: View, views: list[int]) -> None:
        self.result = result
        WideRule.__init__(self, exact, views)
        self.priority = COSTLY  # after the linear rules, so that a cycle shows in those

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        bound = min([self.exact.lower(view ^ 1) for view in self.scope])
        if not self.exact.improves(self.result ^ 1, bound):
            return True
        for view in self.scope:
            self.exact.note_lower(view ^ 1)
        return self.exact.raise_lower(self.result ^ 1, bound, store.noted())
