"""`x ** exponent = z` for a fixed exponent above one, on narrow variables: EXPONENTIATION and ROOT EXTRACTION."""

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, lower, upper
from cython.cimports.fzsolver.engine.types import BY_FACT, IMMEDIATE, View, reason_of
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.narrow import ceil_root, floor_root, raised

from fzsolver.propagators.arithmetic.rules import BACKWARD, FORWARD


@cython.final
@cython.cclass
class Power(Propagator):
    x: View
    exponent: i64
    z: View
    forward: cython.bint
    backward: cython.bint

    def __init__(self, x: View, exponent: i64, z: View, rules: int) -> None:
        self.x, self.exponent, self.z = x, exponent, z
        self.forward, self.backward = bool(rules & FORWARD), bool(rules & BACKWARD)
        self.priority = IMMEDIATE

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.watch_bounds(store, self.x)
        if self.backward:
            self.watch_bounds(store, self.z)
        return self.exponent & 1 == 1 or store.raise_lower(self.z, 0, reason_of(BY_FACT, 0))

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        if self.exponent & 1:
            return self.odd_side(store, self.x, self.z) and self.odd_side(store, self.x ^ 1, self.z ^ 1)
        return self.even_ceiling(store) and self.even_side(store, self.x) and self.even_side(store, self.x ^ 1)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def odd_side(self, store: Store, x: View, z: View) -> cython.bint:
        if self.backward and raised(lower(store, x), self.exponent) < lower(store, z):
            root = ceil_root(lower(store, z), self.exponent)
            store.note(z, raised(root - 1, self.exponent) + 1)
            if not store.raise_lower(x, root, store.noted()):
                return False
        return self.raise_power(store, x, z)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def raise_power(self, store: Store, x: View, z: View) -> cython.bint:
        least = raised(lower(store, x), self.exponent)
        if not self.forward or least <= lower(store, z):
            return True
        store.note(x, lower(store, x))
        return store.raise_lower(z, least, store.noted())

    @cython.cfunc
    @cython.exceptval(-1)
    def even_ceiling(self, store: Store) -> cython.bint:
        x, z = self.x, self.z
        if self.backward and raised(max(-lower(store, x), upper(store, x)), self.exponent) > upper(store, z):
            root = floor_root(upper(store, z), self.exponent)
            store.note(z ^ 1, 1 - raised(root + 1, self.exponent))
            reason = store.noted()
            if not (store.raise_lower(x, -root, reason) and store.raise_lower(x ^ 1, -root, reason)):
                return False
        size = max(-lower(store, x), upper(store, x))
        if not self.forward or raised(size, self.exponent) >= upper(store, z):
            return True
        store.note(x, -size)
        store.note(x ^ 1, -size)
        return store.raise_lower(z ^ 1, -raised(size, self.exponent), store.noted())

    @cython.cfunc
    @cython.exceptval(-1)
    def even_side(self, store: Store, x: View) -> cython.bint:
        """The roots are two intervals, and a bound in the gap between them jumps it."""
        if self.backward and raised(lower(store, x), self.exponent) < lower(store, self.z):
            root = ceil_root(lower(store, self.z), self.exponent)
            store.note(self.z, raised(root - 1, self.exponent) + 1)
            store.note(x, 1 - root)
            if not store.raise_lower(x, root, store.noted()):
                return False
        return lower(store, x) <= 0 or self.raise_power(store, x, self.z)
