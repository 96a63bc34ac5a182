"""Reads solutions off the store, and moves on from one so that the next differs in what is printed."""

from __future__ import annotations

from math import prod

import cython
from cython.cimports.fzsolver.engine.store import Store, is_true
from cython.cimports.fzsolver.engine.types import NO_LITERAL, NO_VIEW, NOWHERE, Lit, Position, View
from cython.cimports.fzsolver.flatzinc.model import Ranges, Variable
from cython.cimports.fzsolver.posting.builder import Builder
from cython.cimports.fzsolver.search.tree import Tree
from cython.cimports.libcpp.vector import vector

from fzsolver.common.type_names import Any
from fzsolver.flatzinc.model import BOOL, FLOAT, INT, SET


@cython.ccall
def read(builder: Builder, operand: Any) -> Any:
    """The value of a fixed operand, or a tuple of them for an array."""
    if isinstance(operand, tuple):
        return tuple([read(builder, each) for each in operand])
    if not isinstance(operand, Variable):
        return operand
    variable: Variable = operand
    if variable.kind is BOOL:
        return is_true(builder.store, builder.literal(variable))
    if variable in builder.model.eliminated:
        terms = builder.model.eliminated[variable].items()
        return sum([weight * prod([read(builder, base) ** n for base, n in powers]) for powers, weight in terms])
    if variable.kind is FLOAT:
        return builder.reals.values[builder.reals.nodes[variable]]
    if variable.kind is INT:
        return int(builder.lower(variable))
    return Ranges.of([value for value, member in set_members(builder, variable).items() if builder.is_true(member)])


def enclose(builder: Builder, operand: Any) -> Any:
    """Like `read`, with `(low, high)` for each float and None for the rest."""
    if isinstance(operand, tuple):
        return tuple([enclose(builder, each) for each in operand])
    if isinstance(operand, Variable) and operand.kind is FLOAT:
        return builder.reals.enclosures[builder.reals.nodes[operand]]
    return (operand, operand) if isinstance(operand, float) else None


def set_members(builder: Builder, variable: Variable) -> dict[int, int]:
    from fzsolver.posting.sets import members

    return members(builder, variable)


@cython.final
@cython.cclass
class Projection:
    store: Store
    views: vector[View]
    literals: vector[Lit]
    # Even places for number variables, odd ones for Booleans
    is_printed: vector[cython.char]
    seen: set[Any]
    first_level: cython.int
    has_floats = cython.declare(cython.bint, visibility="readonly")

    def __init__(self, builder: Builder, variables: list[Variable]) -> None:
        self.store = builder.store
        self.seen = set()
        self.has_floats = False
        for variable in variables:
            image = builder.image(variable)[0]
            if variable.kind is SET:
                for literal in set_members(builder, variable).values():
                    self.literals.push_back(literal)
            elif variable.kind is FLOAT:
                self.has_floats = True
            elif image.literal != NO_LITERAL:
                self.literals.push_back(image.literal)
            else:
                self.views.push_back(image.view)
        self.is_printed.resize(max(self.store.bounds.size(), self.store.truth.size()), False)
        for view in self.views:
            self.is_printed[view & ~1] = True
        for literal in self.literals:
            self.is_printed[literal | 1] = True

    def is_new(self, values: Any) -> bool:
        """A solution can come again only by way of a decision on something that is not printed."""
        if self.has_floats:
            return True  # the search for roots keeps its own record
        if self.seen and values in self.seen:
            return False
        for level in range(self.first_level, self.last_level()):
            if not self.decides_output(self.store.levels[level].decision.subject):
                self.seen.add(values)
                break
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def decides_output(self, subject: cython.int) -> cython.bint:
        if subject < 0:
            if self.is_marked(~subject | 1):
                return True
            subject = self.store.meanings[~subject].view
        return subject != NO_VIEW and self.is_marked(subject & ~1)

    @cython.cfunc
    @cython.exceptval(-1)
    def is_marked(self, place: cython.size_t) -> cython.bint:
        """Search makes literals and variables of its own, which lie past the end."""
        return place < self.is_printed.size() and self.is_printed[place]

    def move_on(self, tree: Tree) -> None:
        tree.leave_solution(
            self.store.level if self.has_floats else max(self.last_level(), 1 if tree.guard >= 0 else 0)
        )

    def forget(self) -> None:
        """Starts on a piece of the space, whose first decision is only a guard."""
        self.first_level = 1
        self.seen.clear()

    def decides_only_output(self, path: list[Any]) -> bool:
        return all([self.decides_output(subject) for subject, _, _ in path])

    @cython.cfunc
    @cython.exceptval(-1, check=True)
    def last_level(self) -> cython.int:
        """The level at which the last printed variable was fixed."""
        last: Position = NOWHERE
        for view in self.views:
            last = max(last, self.store.sides[view].latest, self.store.sides[view ^ 1].latest)
        for literal in self.literals:
            last = max(last, self.store.positions[literal >> 1])
        return 0 if last == NOWHERE else self.store.trail[last].level
