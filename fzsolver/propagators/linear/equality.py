"""`condition -> first = second` for two views with offsets: on bounds, and on holes where both have value literals."""

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, contains, has_values, is_false, is_true, lower, upper
from cython.cimports.fzsolver.engine.types import IMMEDIATE, Lit, Term, View
from cython.cimports.fzsolver.intervals.machine import i64


@cython.final
@cython.cclass
class Equal(Propagator):
    condition: Lit
    first: Term
    second: Term

    def __init__(self, condition: Lit, first: View, second: View, second_offset: i64) -> None:
        self.condition = condition
        self.first = Term(0, first)
        self.second = Term(second_offset, second)
        self.priority = IMMEDIATE

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.watch_domain(store, self.first.view)
        self.watch_domain(store, self.second.view)
        return self.watch_literal(store, self.condition)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        if is_false(store, self.condition):
            return True
        if is_true(store, self.condition):
            return make_equal(store, self.condition, self.first, self.second)
        return refute_if_apart(store, self.condition, self.first, self.second)


def refute_if_apart(store: Store, condition: Lit, first: Term, second: Term) -> cython.bint:
    for _ in range(2):
        shift: i64 = first.offset - second.offset
        low = lower(store, first.view)
        if low == upper(store, first.view) and has_values(store, first.view):
            if contains(store, second.view, low + shift):
                return True
            store.note_fixed(first.view)
            store.note_absent(second.view, low + shift)
            return store.assign(condition ^ 1, store.noted())
        if low + shift > upper(store, second.view):
            store.note(first.view, low)
            store.note(second.view ^ 1, 1 - low - shift)
            return store.assign(condition ^ 1, store.noted())
        if low == upper(store, first.view) and not contains(store, second.view, low + shift):
            store.note_bounds(first.view)
            store.note_absent(second.view, low + shift)
            return store.assign(condition ^ 1, store.noted())
        first, second = second, first
    return True


def make_equal(store: Store, condition: Lit, first: Term, second: Term) -> cython.bint:
    shift: i64 = first.offset - second.offset
    if not (
        copy_lower(store, condition, first.view, second.view, shift)
        and copy_lower(store, condition, second.view, first.view, -shift)
        and copy_lower(store, condition, first.view ^ 1, second.view ^ 1, -shift)
        and copy_lower(store, condition, second.view ^ 1, first.view ^ 1, shift)
    ):
        return False
    if not (has_values(store, first.view) and has_values(store, second.view)):
        return True
    return copy_holes(store, condition, first.view, second.view, shift) and copy_holes(
        store, condition, second.view, first.view, -shift
    )


@cython.cfunc
@cython.inline
def copy_lower(store: Store, condition: Lit, source: View, target: View, shift: i64) -> cython.bint:
    low = lower(store, source)
    if low + shift <= lower(store, target):
        return True
    store.note_literal(condition)
    store.note(source, low)
    return store.raise_lower(target, low + shift, store.noted())


@cython.cfunc
def copy_holes(store: Store, condition: Lit, source: View, target: View, shift: i64) -> cython.bint:
    value = store.next_value(target, lower(store, target))
    while value < upper(store, target):
        store.work += 1
        if not contains(store, source, value - shift):
            store.note_literal(condition)
            store.note_absent(source, value - shift)
            if not store.remove(target, value, store.noted()):
                return False
        value = store.next_value(target, value)
    return True
