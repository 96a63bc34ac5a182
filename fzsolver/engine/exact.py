"""Bounds as exact numbers, for narrow and wide variables alike.

A wide variable's bounds may be infinite or of any size. Each of its views has a stack of the values that its bound
has taken, and the store holds the height of that stack in place of the bound. So the trail orders, explains and
undoes wide bounds like any others, and the code for machine integers never meets one.

A variable that fits 128 bits has a second stack, of machine integers. A value written there alone is None in the first
until someone asks for it.
"""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.clauses import PERMANENT
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.exact import STACK_BASE, long_lower
from cython.cimports.fzsolver.engine.ladder import bound_literal
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, is_false, is_true, lower, upper
from cython.cimports.fzsolver.engine.types import FALSE, TRUE, Atom, Lit, Reason, View, bound_atom, literal_atom
from cython.cimports.fzsolver.intervals.machine import NARROW_LIMIT, i64, i128
from cython.cimports.libcpp.vector import vector

from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY, Bound

LARGEST_LONG = 2**125
# Up to about this size Python's own integers are as fast as gmpy2's, and spare its import.
SMALL = 2**512
MINUS_SMALL = -SMALL


class Exact:
    long_stacks: vector[vector[i128]]

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.store = engine.store
        self.stacks: list[list[Bound]] = []
        self.ladders: dict[int, WideLadder] = {}
        self.decisions: dict[int, tuple[int, Bound]] = {}
        self.wide_views: list[int] = []
        self.literal_count = 0

    def new_variable(self, low: Bound, high: Bound) -> View:
        if low >= -NARROW_LIMIT and high <= NARROW_LIMIT:
            return self.store.new_variable(low, high)
        view = self.store.new_variable(STACK_BASE, -STACK_BASE)
        self.store.sides[view].opaque = self.store.sides[view ^ 1].opaque = True
        self.stacks += [[]] * (view - len(self.stacks)) + [[low], [-high]]
        self.wide_views.append(view)
        self.long_stacks.resize(view + 2)
        if low > -LARGEST_LONG and high < LARGEST_LONG:
            self.long_stacks[view].push_back(int(low))
            self.long_stacks[view + 1].push_back(int(-high))
        return view

    def is_wide(self, view: View) -> cython.bint:
        return self.store.sides[view].opaque

    def is_long(self, view: View) -> cython.bint:
        """Whether it fits 128 bits, as every narrow view does."""
        return not self.store.sides[view].opaque or not self.long_stacks[view].empty()

    def is_fixed(self, view: View) -> cython.bint:
        if self.is_long(view):
            return long_lower(self, view) == -long_lower(self, view ^ 1)
        return bool(self.lower(view) == self.upper(view))

    def lower(self, view: View) -> Bound:
        return self.value_of(view, lower(self.store, view))

    def value_of(self, view: View, bound: i64) -> Bound:
        """The number that one of the store's bounds stands for."""
        if self.store.sides[view].opaque:
            stack: list[Bound] = self.stacks[view]
            height: cython.Py_ssize_t = bound - STACK_BASE
            if stack[height] is None and self.is_long(view):
                stack[height] = self.long_stacks[view][height]
            return stack[height]
        return bound

    def upper(self, view: View) -> Bound:
        return -self.lower(view ^ 1) if self.store.sides[view].opaque else upper(self.store, view)

    def improves(self, view: View, value: Bound) -> cython.bint:
        return value is not MINUS_INFINITY and bool(value > self.lower(view))

    def raise_lower(self, view: View, value: Bound, reason: Reason) -> cython.bint:
        """The reason must be written out, not lazy."""
        if not self.improves(view, value):
            return True
        if value is INFINITY or value > self.upper(view):
            return self.store.raise_lower(view, upper(self.store, view) + 1, reason)
        if not self.store.sides[view].opaque:
            return self.store.raise_lower(view, value, reason)
        self.store.work += 20
        return self.store.raise_lower(view, self.put(view, value), reason)

    def put(self, view: View, value: Bound) -> Bound:
        """Writes a value above the top of the view's stack, and returns the bound that will make it current."""
        if type(value) is int and not MINUS_SMALL < value < SMALL:
            from gmpy2 import mpz

            value = mpz(value)
        stack: list[Bound] = self.stacks[view]
        height = self.make_room(view)
        stack[height] = value
        if self.is_long(view):
            self.long_stacks[view][height] = int(value)
        if self.store.level == 0 and height > 1:
            stack[height - 2] = None
        return STACK_BASE + height

    def make_room(self, view: View) -> cython.Py_ssize_t:
        """The height above the top of the view's stacks."""
        stack: list[Bound] = self.stacks[view]
        height: cython.Py_ssize_t = lower(self.store, view) - STACK_BASE + 1
        if height == len(stack):
            stack.append(None)
            if self.is_long(view):
                self.long_stacks[view].push_back(0)
        return height

    def raise_long(self, view: View, value: i128, reason: Reason) -> cython.bint:
        """The value must be above the lower bound, and not above the upper one. The reason may be lazy."""
        if not self.store.sides[view].opaque:
            return self.store.raise_lower(view, cython.cast(i64, value), reason)
        height = self.make_room(view)
        stack: list[Bound] = self.stacks[view]
        stack[height], self.long_stacks[view][height] = None, value
        self.store.work += 2
        return self.store.raise_lower(view, STACK_BASE + height, reason)

    def note_lower(self, view: View) -> cython.bint:
        return self.store.note(view, lower(self.store, view))

    def literal(self, view: View, value: Bound) -> Lit:
        """The lasting literal `view >= value`. Above the root, the value must lie inside the bounds."""
        if value <= self.lower(view):
            return TRUE
        if value > self.upper(view):
            return FALSE
        if not self.store.sides[view].opaque:
            literal = bound_literal(self.store, view, value)
            self.store.meanings[literal].pinned = self.store.meanings[literal ^ 1].pinned = True
            return literal
        if view & 1:
            return self.literal(view ^ 1, 1 - value) ^ 1
        if view not in self.ladders:
            self.ladders[view] = WideLadder(self, view)
            self.engine.enrol(self.ladders[view])
        ladder: WideLadder = self.ladders[view]
        return ladder.literal(value)

    def decision(self, view: View, value: Bound) -> Atom:
        """The atom with which to decide `view >= value` next. Only learning needs a wide one to be a literal."""
        if not self.store.sides[view].opaque:
            return bound_atom(view, value)
        if self.store.explaining:
            return literal_atom(self.literal(view, value))
        self.decisions[self.store.level] = (view, value)
        return bound_atom(view, self.put(view, value))

    def refute_decision(self, reason: Reason) -> cython.bint:
        """Takes the other branch of the wide decision that was made from this level."""
        view, value = self.decisions[self.store.level]
        return self.raise_lower(view ^ 1, 1 - value, reason)


@cython.final
@cython.cclass
class WideLadder(Propagator):
    """Ties a wide variable to its literals. Clauses chain them, so only the nearest two need setting."""

    exact: Exact
    view: View
    values: list[Bound]
    literals: list[int]
    values_by_age: list[Bound]

    def __init__(self, exact: Exact, view: View) -> None:
        self.exact = exact
        self.view = view
        self.values, self.literals, self.values_by_age = [], [], []

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        return self.watch_bounds(store, self.view)

    @cython.cfunc
    @cython.exceptval(-1, check=True)
    def count_up_to(self, value: Bound) -> cython.Py_ssize_t:
        from_, to = 0, len(self.values)
        while from_ < to:
            middle = (from_ + to) // 2
            if self.values[middle] <= value:
                from_ = middle + 1
            else:
                to = middle
        return from_

    @cython.cfunc
    @cython.exceptval(-1)
    def literal(self, value: Bound) -> Lit:
        store = self.exact.store
        index = self.count_up_to(value)
        if index > 0 and self.values[index - 1] == value:
            return self.literals[index - 1]
        literal = store.new_literal()
        if store.witness is not None:
            store.witness.define_bound_literal(literal, self.view, value)
        if index > 0:
            self.imply(literal, self.literals[index - 1])
        if index < len(self.values):
            self.imply(self.literals[index], literal)
        self.values.insert(index, value)
        self.literals.insert(index, literal)
        self.watch_literal(store, literal, len(self.values_by_age))
        self.watch_literal(store, literal ^ 1, len(self.values_by_age))
        self.values_by_age.append((value, literal))
        self.exact.literal_count += 1
        return literal

    @cython.cfunc
    @cython.exceptval(-1)
    def imply(self, stronger: Lit, weaker: Lit) -> cython.bint:
        clause: vector[Lit] = vector[Lit]()
        clause.push_back(stronger ^ 1)
        clause.push_back(weaker)
        return self.exact.engine.clauses.add(cython.address(clause), PERMANENT)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        exact = self.exact
        for age in self.changes:
            value, literal = self.values_by_age[age]
            view, bound = (self.view, value) if is_true(store, literal) else (self.view ^ 1, 1 - value)
            if exact.improves(view, bound):
                store.note_literal(literal ^ is_false(store, literal))
                if not exact.raise_lower(view, bound, store.noted()):
                    return False
        reached = self.count_up_to(exact.lower(self.view))
        if reached > 0 and not self.set(store, self.literals[reached - 1], self.view):
            return False
        possible = self.count_up_to(exact.upper(self.view))
        return possible == len(self.values) or self.set(store, self.literals[possible] ^ 1, self.view ^ 1)

    @cython.cfunc
    @cython.exceptval(-1)
    def set(self, store: Store, literal: Lit, view: View) -> cython.bint:
        return is_true(store, literal) or (self.exact.note_lower(view) and store.assign(literal, store.noted()))
