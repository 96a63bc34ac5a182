"""`x ** y = z` with a variable exponent, on bounds. For y < 0 the power is `1 div x ** -y`; callers exclude x = 0."""

from __future__ import annotations

import cython
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import View
from cython.cimports.fzsolver.propagators.arithmetic.wide_rule import WideRule

from fzsolver.intervals.infinity import INFINITY, Bound
from fzsolver.intervals.wide import EVERYTHING, Interval, floor_root, power, raised, roots_within


@cython.final
@cython.cclass
class Exponential(WideRule):
    x: View
    y: View
    z: View

    def __init__(self, exact: Exact, x: View, y: View, z: View) -> None:
        self.x, self.y, self.z = x, y, z
        WideRule.__init__(self, exact, [x, y, z])

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        x, y, z = self.x, self.y, self.z
        return (
            self.evaluate(z, powers(self.interval(x), self.interval(y)), (x, y))
            and self.narrow(y, exponents(self.interval(x), self.interval(z)), (x, z))
            and self.narrow(x, bases(self.interval(x), self.interval(y), self.interval(z)), (x, y, z))
        )


def powers(x: Interval, y: Interval) -> Interval:
    if y[1] < 0:
        if x[0] == x[1] == -1 and y[0] == y[1]:
            return (-1, -1) if y[0] % 2 else (1, 1)
        return (1, 1) if x[0] == x[1] == 1 else (-1 if x[0] <= -1 <= x[1] else 0, 1 if x[0] <= 1 and x[1] >= -1 else 0)
    if y[0] == y[1]:
        return power(x, y[0]) if y[0] else (1, 1)
    most = max(1, raised(max(-x[0], x[1]), y[1], True))
    if x[0] < 0:
        return -most, most
    return (raised(x[0], y[0], False) if x[0] > 0 and y[0] >= 0 else 0), most


def exponents(x: Interval, z: Interval) -> Interval:
    least_base, greatest_base = max(x[0], -x[1], 0), max(-x[0], x[1])
    least_size, greatest_size = max(z[0], -z[1], 0), max(-z[0], z[1])
    low, high = EVERYTHING
    if least_size > 1:
        low = floor_log(least_size - 1, greatest_base) + 1 if 1 < greatest_base < INFINITY else 1
    if least_base > 1 and greatest_size is not INFINITY:
        high = floor_log(greatest_size, least_base)
    return low, high


def bases(x: Interval, y: Interval, z: Interval) -> Interval:
    if y[0] < 1:
        size = max(-z[0], z[1], 1) if z[0] > 1 or z[1] < -1 else INFINITY
        return -size, size
    if y[0] == y[1]:
        return roots_within(x, z, y[0])
    size = floor_root(max(-z[0], z[1]), y[0])
    return -size, size


def floor_log(value: Bound, base: Bound) -> Bound:
    """The greatest e with base ** e <= value; -1 for zero."""
    low: Bound = -1
    high: Bound = value.bit_length() // (base.bit_length() - 1)
    while low < high:
        middle = (low + high + 1) // 2
        if base**middle <= value:
            low = middle
        else:
            high = middle - 1
    return low
