"""`set_search`: picks a set, then puts one of its undecided members in or leaves it out."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.branching.brancher import Brancher
from cython.cimports.fzsolver.branching.random import Random
from cython.cimports.fzsolver.engine.store import cell, is_open, set_cell, spend
from cython.cimports.fzsolver.engine.types import Lit
from cython.cimports.fzsolver.posting.builder import Builder
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import Variable
from fzsolver.posting.sets import members


@cython.final
@cython.cclass
class SetLabelling(Brancher):
    # The possible members of all the sets, one set after another
    values: list[int]
    literals: vector[Lit]
    degrees: list[int]
    variable_choice: str
    value_choice: str
    random: Random
    # A cell for the first set that may be open, and then two for each set: the places between which it may be
    first_open: cython.int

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
        self.values = []
        self.degrees = [degrees.get(variable, 0) for variable in variables]
        self.variable_choice = variable_choice
        self.value_choice = value_choice
        self.random = random
        possible = [members(builder, variable) for variable in variables]
        self.first_open = self.store.new_cell(0)
        for literal_of in possible:
            self.store.new_cell(len(self.values))
            self.values.extend(literal_of)
            self.store.new_cell(len(self.values) - 1)
            for literal in literal_of.values():
                self.literals.push_back(literal)

    @cython.ccall
    @cython.exceptval(-1)
    def choose(self) -> cython.bint:
        count: cython.int = len(self.degrees)
        first: cython.int = cell(self.store, self.first_open)
        while first < count and not self.trim(first):
            first += 1
        set_cell(self.store, self.first_open, first)
        if first == count:
            return False
        if self.variable_choice != "input_order":
            candidates = [index for index in range(first, count) if self.trim(index)]
            if len(candidates) > 1:
                first = min([(self.rank(index), index) for index in candidates])[1]
        direction, _, which = self.value_choice.partition("_")
        return self.pick_literal(self.literals[self.member(first, which)] ^ (direction == "outdomain"))

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def end(self, index: cython.int, side: cython.int) -> cython.int:
        return cell(self.store, self.first_open + 1 + 2 * index + side)

    @cython.cfunc
    @cython.exceptval(-1)
    def trim(self, index: cython.int) -> cython.bint:
        """Moves the set's ends onto undecided members, and returns whether it has any."""
        low, high = self.end(index, 0), self.end(index, 1)
        while low <= high and not is_open(self.store, self.literals[low]):
            low += 1
        while low <= high and not is_open(self.store, self.literals[high]):
            high -= 1
        spend(self.store, 10 + low - self.end(index, 0) + self.end(index, 1) - high)
        for side in range(2):
            if self.end(index, side) != (high if side else low):
                set_cell(self.store, self.first_open + 1 + 2 * index + side, high if side else low)
        return low <= high

    @cython.cfunc
    def undecided(self, index: cython.int) -> list[int]:
        low, high = self.end(index, 0), self.end(index, 1)
        spend(self.store, 2 * (high - low))
        return [place for place in range(low, high + 1) if is_open(self.store, self.literals[place])]

    @cython.cfunc
    def rank(self, index: cython.int) -> tuple[Any, ...]:
        undecided, degree = self.undecided(index), self.degrees[index]
        least = self.values[undecided[0]]
        ranks = {
            "anti_first_fail": -len(undecided),
            "smallest": least,
            "largest": -self.values[undecided[-1]],
            "occurrence": -degree,
            "max_regret": least - self.values[undecided[min(1, len(undecided) - 1)]],
            "dom_w_deg": len(undecided) / (degree + 1),
        }
        return ranks.get(self.variable_choice, len(undecided)), -degree * (self.variable_choice == "most_constrained")

    @cython.cfunc
    @cython.exceptval(-1)
    def member(self, index: cython.int, which: str) -> cython.int:
        if which.endswith("random"):
            undecided = self.undecided(index)
            return undecided[self.random.below(len(undecided))]
        if which == "median":
            undecided = self.undecided(index)
            return undecided[(len(undecided) - 1) // 2]
        if which == "middle":
            twice_mean = self.values[self.end(index, 0)] + self.values[self.end(index, 1)]
            return min([(abs(2 * self.values[place] - twice_mean), place) for place in self.undecided(index)])[1]
        return self.end(index, which in ("max", "reverse_split"))
