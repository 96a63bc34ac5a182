"""`condition -> sum(weight * view) <= limit` on floats and narrow integers, for positive interval weights."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator, lazily
from cython.cimports.fzsolver.engine.store import Store, is_false, is_true, lower, lower_at
from cython.cimports.fzsolver.engine.types import CHEAP, MODERATE, TRUE, Lit, Position, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import Interval, add_up, div_up, double_of, has_shrunk, key_of, mul_up
from cython.cimports.fzsolver.reals.contractors.linear_rows import Addend
from cython.cimports.libc.math import INFINITY, fabs, floor
from cython.cimports.libcpp.vector import vector

VIOLATED = cython.declare(cython.int, -1)
# A smaller gain is not worth an event, and would let two rows creep.
WORTH_WRITING = cython.declare(cython.double, 0.9)
LARGEST_EXACT = cython.declare(cython.double, 2.0**53)
LONGEST_CHEAP = 20


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def value_of(store: Store, view: View, bound: i64) -> cython.double:
    """Rounded down."""
    if store.sides[view].continuous:
        return double_of(bound - (bound & 1))
    value: cython.double = bound
    return value if fabs(value) < LARGEST_EXACT else double_of(key_of(value) - 1)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def share_of(store: Store, addend: cython.pointer[Addend], bound: i64) -> cython.double:
    value = value_of(store, addend.view, bound)
    return -mul_up(addend.low if value > 0 else addend.high, -value)


@cython.final
@cython.cclass
class FloatInequality(Propagator):
    condition: Lit
    addends: vector[Addend]
    limit: cython.double
    is_strict: cython.bint

    def __init__(self, condition: Lit, terms: list[tuple[int, float, float]], limit: float, is_strict: bool) -> None:
        self.condition, self.limit, self.is_strict = condition, limit, is_strict
        self.priority = CHEAP if len(terms) <= LONGEST_CHEAP else MODERATE
        for view, low, high in terms:
            # A strict row must hold for every reading of its weights, and any other for some.
            self.addends.push_back(Addend(view, high if is_strict else low, low if is_strict else high, 0, 0))

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        for index in range(self.addends.size()):
            self.addends[index].root = lower(store, self.addends[index].view)
            self.watch_lower(store, self.addends[index].view)
        return self.condition == TRUE or self.watch_literal(store, self.condition)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        if is_false(store, self.condition):
            return True
        count: cython.int = self.addends.size()
        store.work += 2 * count
        slack: cython.double = self.limit
        endless: cython.int = -1
        for index in range(count):
            addend = cython.address(self.addends[index])
            addend.share = share_of(store, addend, lower(store, addend.view))
            if addend.share == -INFINITY:
                if endless >= 0:
                    return True
                endless = index
            elif addend.share != 0:
                slack = add_up(slack, -addend.share)
        if endless < 0 and (slack < 0 or (slack == 0 and self.is_strict)):
            return store.assign(self.condition ^ 1, lazily(self, VIOLATED))
        if not is_true(store, self.condition):
            return True
        if endless >= 0:
            return self.cap(store, endless, slack)
        for index in range(count):
            addend = cython.address(self.addends[index])
            highest: cython.double = -value_of(store, addend.view ^ 1, lower(store, addend.view ^ 1))
            if addend.low * highest - addend.share > slack and not self.cap(store, index, add_up(slack, addend.share)):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def cap(self, store: Store, index: cython.int, largest_share: cython.double) -> cython.bint:
        addend = cython.address(self.addends[index])
        view: View = addend.view
        most: cython.double = div_up(largest_share, addend.low if largest_share > 0 else addend.high)
        if not store.sides[view].continuous:
            return not fabs(most) < 4e18 or store.raise_lower(
                view ^ 1, -cython.cast(i64, floor(most)), lazily(self, index)
            )
        old = Interval(value_of(store, view, lower(store, view)), -value_of(store, view ^ 1, lower(store, view ^ 1)))
        if most < old.high and has_shrunk(old, Interval(old.low, most), WORTH_WRITING):
            return store.raise_lower(view ^ 1, key_of(-most), lazily(self, index))
        return True

    @cython.cfunc
    @cython.exceptval(-1)
    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        """Leaves out the bounds that the excess over the limit can spare."""
        count: cython.int = self.addends.size()
        store.work += 4 * count
        spare: cython.double = -self.limit
        for index in range(count):
            addend = cython.address(self.addends[index])
            addend.share = share_of(
                store, addend, 1 - needed if index == data else lower_at(store, addend.view, position)
            )
            spare = -add_up(-spare, -addend.share)
        for index in range(count):
            addend = cython.address(self.addends[index])
            bound = lower_at(store, addend.view, position)
            if index != data and bound > addend.root:
                gain: cython.double = add_up(addend.share, -share_of(store, addend, addend.root))
                if gain < spare:
                    spare = -add_up(-spare, gain)
                else:
                    store.note(addend.view, bound)
        return data == VIOLATED or store.note_literal(self.condition)
