"""`x * y = z` on narrow variables, by MULTIPLICATION 1, MULTIPLICATION 2w and MULTIPLICATION 3w.

Zoeteweij and Apt show that these reach bounds consistency unless zero is inside both factors and not in the product.
"""

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store, lower, upper
from cython.cimports.fzsolver.engine.types import IMMEDIATE, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.narrow import Span, product, times, weak_quotient

from fzsolver.propagators.arithmetic.rules import BACKWARD, FORWARD

DIVISOR_STEPS = cython.declare(cython.int, 2000)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def span_of(store: Store, view: View) -> Span:
    return Span(lower(store, view), upper(store, view))


@cython.final
@cython.cclass
class Product(Propagator):
    x: View
    y: View
    z: View
    forward: cython.bint
    backward: cython.bint

    def __init__(self, x: View, y: View, z: View, rules: int) -> None:
        self.x, self.y, self.z = x, y, z
        self.forward, self.backward = bool(rules & FORWARD), bool(rules & BACKWARD)
        self.priority = IMMEDIATE

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.watch_bounds(store, self.x)
        self.watch_bounds(store, self.y)
        return not self.backward or self.watch_bounds(store, self.z)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        x: View = self.x ^ (lower(store, self.x) < 0)
        y: View = self.y ^ (lower(store, self.y) < 0)
        z: View = self.z ^ ((x ^ self.x) ^ (y ^ self.y))
        if lower(store, x) < 0 or lower(store, y) < 0:
            return self.propagate_across_zero(store, x, y, z)
        if self.forward and not self.multiply(store, x, y, z):
            return False
        return not self.backward or (self.divide(store, x, y, z) and self.divide(store, y, x, z))

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def multiply(self, store: Store, x: View, y: View, z: View) -> cython.bint:
        low = times(lower(store, x), lower(store, y))
        if low > lower(store, z):
            store.note(x, lower(store, x) if low > 0 else 0)
            store.note(y, lower(store, y) if low > 0 else 0)
            if not store.raise_lower(z, low, store.noted()):
                return False
        high = times(upper(store, x), upper(store, y))
        if high >= upper(store, z):
            return True
        if upper(store, y) != 0 or upper(store, x) == 0:
            store.note(x ^ 1, -upper(store, x))
        if upper(store, x) != 0:
            store.note(y ^ 1, -upper(store, y))
        store.note(x, 0)
        store.note(y, 0)
        return store.raise_lower(z ^ 1, -high, store.noted())

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1)
    def divide(self, store: Store, x: View, y: View, z: View) -> cython.bint:
        """Narrows x, with both factors at least zero."""
        z_low, z_high = lower(store, z), upper(store, z)
        y_low = max(lower(store, y), 1 if z_low > 0 else 0)
        if y_low > 0 and z_high >= 0 and times(upper(store, x), y_low) > z_high:
            high: i64 = z_high // y_low
            store.note(z ^ 1, 1 - (high + 1) * y_low)
            store.note(y, lower(store, y))
            if lower(store, y) == 0:
                store.note(z, 1)
            if not store.raise_lower(x ^ 1, -high, store.noted()):
                return False
        y_high = upper(store, y)
        if y_high <= 0 or times(lower(store, x), y_high) >= z_low:
            return True
        low: i64 = (z_low - 1) // y_high + 1
        divisor = least_divisor(store, low, upper(store, x), z_low, z_high)
        store.note(y, 0)
        store.note(y ^ 1, -y_high)
        if divisor > low:
            store.note_bounds(z)
        else:
            store.note(z, (low - 1) * y_high + 1)
        return store.raise_lower(x, divisor, store.noted())

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate_across_zero(self, store: Store, x: View, y: View, z: View) -> cython.bint:
        if self.forward and not narrow(store, z, product(span_of(store, x), span_of(store, y)), x, y):
            return False
        return not self.backward or (
            narrow(store, x, weak_quotient(span_of(store, z), span_of(store, y)), z, y)
            and narrow(store, y, weak_quotient(span_of(store, z), span_of(store, x)), z, x)
        )


@cython.cfunc
@cython.inline
def least_divisor(store: Store, low: i64, high: i64, z_low: i64, z_high: i64) -> i64:
    """Runs the two divisions in turn, as the queue would, without an event for each step."""
    if z_high - z_low >= low:
        return low
    for _ in range(DIVISOR_STEPS):
        cofactor: i64 = z_high // low
        if low > high or cofactor == 0 or cofactor * low >= z_low:
            break
        low = (z_low - 1) // cofactor + 1
        store.work += 1
    return low


@cython.cfunc
def narrow(store: Store, target: View, span: Span, first: View, second: View) -> cython.bint:
    if span.low <= lower(store, target) and span.high >= upper(store, target):
        return True
    store.note_bounds(first)
    store.note_bounds(second)
    reason = store.noted()
    return store.raise_lower(target, span.low, reason) and store.raise_lower(target ^ 1, -span.high, reason)
