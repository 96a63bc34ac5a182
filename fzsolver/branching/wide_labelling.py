"""`int_search` where some variable is wide."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.brancher import Brancher
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.engine.store import cell, set_cell
from cython.cimports.fzsolver.engine.types import View
from cython.cimports.fzsolver.posting.builder import Builder
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import Variable
from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY, Bound, is_finite


@cython.final
@cython.cclass
class WideLabelling(Brancher):
    """Wide variables have no value literals, so a choice of an inner value splits at that value."""

    views: vector[View]
    offsets: list[Any]
    degrees: list[Any]
    first_open: cython.int
    variable_choice: str
    value_choice: str
    random: Random
    # Splitting takes a decision for each bit, so where the order is ours to choose, a variable first tries the end of
    # its domain. It does so once between two whole assignments, and so cannot creep.
    tries_ends = cython.declare(cython.bint, visibility="public")
    has_tried: vector[cython.char]

    def __init__(
        self,
        builder: Builder,
        variables: list[Variable],
        variable_choice: str,
        value_choice: str,
        degrees: dict[Variable, int],
        random: Random,
    ) -> None:
        Brancher.__init__(self, builder.exact)
        terms = [builder.term(variable) for variable in variables]
        self.views, self.offsets = [view for view, _ in terms], [offset for _, offset in terms]
        self.degrees = [degrees.get(variable, 0) for variable in variables]
        self.first_open = self.store.new_cell(0)
        self.variable_choice = variable_choice
        self.value_choice = value_choice
        self.random = random
        self.tries_ends = False
        self.has_tried.resize(len(variables), False)

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        count: cython.int = self.views.size()
        chosen: cython.int = cell(self.store, self.first_open)
        while chosen < count and self.exact.is_fixed(self.views[chosen]):
            chosen += 1
        set_cell(self.store, self.first_open, chosen)
        if chosen == count:
            self.has_tried.assign(count, False)
            return False
        if self.variable_choice != "input_order":
            chosen = self.best_from(chosen)
        view = self.views[chosen]
        low, high = self.exact.lower(view), self.exact.upper(view)
        if self.tries_ends and not self.has_tried[chosen] and is_finite(low) and is_finite(high):
            self.has_tried[chosen] = True
            is_upward = self.value_choice == "indomain_reverse_split"
            return self.pick_bound(view, high) if is_upward else self.pick_bound(view ^ 1, -low)
        return self.pick_value(view, low, high)

    @cython.cfunc
    @cython.exceptval(-1)
    def best_from(self, best: cython.int) -> cython.int:
        least = self.rank(best)
        for index in range(best + 1, cython.cast(cython.int, self.views.size())):
            self.store.work += 10
            if not self.exact.is_fixed(self.views[index]) and (rank := self.rank(index)) < least:
                best, least = index, rank
        return best

    @cython.cfunc
    def rank(self, index: cython.int) -> Any:
        low, high, choice = (
            self.exact.lower(self.views[index]),
            self.exact.upper(self.views[index]),
            self.variable_choice,
        )
        if choice == "smallest":
            return low + self.offsets[index]
        if choice == "largest":
            return -(high + self.offsets[index])
        if choice == "occurrence":
            return -self.degrees[index]
        if choice == "most_constrained":
            return high - low, -self.degrees[index]
        return low - high if choice == "anti_first_fail" else high - low

    @cython.cfunc
    @cython.exceptval(-1)
    def pick_value(self, view: View, low: Bound, high: Bound) -> cython.bint:
        choice = self.value_choice
        if low is MINUS_INFINITY and high is INFINITY:
            return self.pick_bound(view, 0)
        if not is_finite(low):
            view, low, high = view ^ 1, -high, -low
        if not is_finite(high):
            return self.pick_bound(view ^ 1, -(low + abs(low) + 1))
        if choice in ("indomain_min", "outdomain_max"):
            return self.pick_bound(view ^ 1, -low if choice == "indomain_min" else 1 - high)
        if choice in ("indomain_max", "outdomain_min"):
            return self.pick_bound(view, high if choice == "indomain_max" else low + 1)
        cut = low + self.random.below(high - low) if choice.endswith("domain_random") else (low + high) // 2
        upward = choice == "indomain_reverse_split" or (choice.endswith("random") and self.random.below(2))
        return self.pick_bound(view, cut + 1) if upward else self.pick_bound(view ^ 1, -cut)
