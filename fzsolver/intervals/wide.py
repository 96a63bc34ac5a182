"""Interval arithmetic on integers of any size, with infinite ends (Zoeteweij and Apt, sections 5.3 and 5.9.1).

An interval is `(low, high)`, and is empty when `low > high`. Arguments are never empty.
"""

from __future__ import annotations

from math import isqrt

import cython
from cython.cimports.libc.math import pow

from fzsolver.intervals.infinity import INFINITY, MINUS_INFINITY, Bound

Interval = tuple[Bound, Bound]
EMPTY = (INFINITY, MINUS_INFINITY)
EVERYTHING = (MINUS_INFINITY, INFINITY)

# No power or product is worked out past this many bits. A bound that would pass it is rounded outward.
BIT_LIMIT = 1 << 22
# Below this, a root taken in floating point is within a half of the true one.
SMALL = 2**80


@cython.cfunc
@cython.inline
def is_infinite(bound: Bound) -> cython.bint:
    return bound is INFINITY or bound is MINUS_INFINITY


def floor_quotient(dividend: Bound, divisor: Bound) -> Bound:
    """For a positive divisor. An infinite one stands for ever larger finite values."""
    if is_infinite(dividend):
        return dividend
    return (-1 if dividend < 0 else 0) if divisor is INFINITY else dividend // divisor


def ceil_quotient(dividend: Bound, divisor: Bound) -> Bound:
    return -floor_quotient(-dividend, divisor)


def product(x: Interval, y: Interval) -> Interval:
    if x[0] >= 0 and y[0] >= 0:
        return x[0] * y[0], x[1] * y[1]
    corners = [x[0] * y[0], x[0] * y[1], x[1] * y[0], x[1] * y[1]]
    return min(corners), max(corners)


def weak_quotient(z: Interval, y: Interval) -> Interval:
    """The paper's `z : y`, which holds every x with x * y = z."""
    (z_low, z_high), (y_low, y_high) = z, y
    if y_low <= 0 <= y_high:
        if z_low <= 0 <= z_high:
            return EVERYTHING
        if y_low == y_high:
            return EMPTY
        if y_low < 0 < y_high:
            return -max(-z_low, z_high), max(-z_low, z_high)
        y_low, y_high = (1, y_high) if y_low == 0 else (y_low, -1)
    if y_high < 0:
        z_low, z_high, y_low, y_high = -z_high, -z_low, -y_high, -y_low
    return ceil_quotient(z_low, y_high if z_low > 0 else y_low), floor_quotient(z_high, y_low if z_high > 0 else y_high)


def quotient(z: Interval, y: Interval) -> Interval:
    """The paper's `int(z / y)`: the hull of those x. It may search for a divisor, which `weak_quotient` avoids."""
    if y[0] <= 0 <= y[1] and (z[0] <= 0 <= z[1] or y[0] < 0 < y[1]):
        return weak_quotient(z, y)
    while True:
        x = weak_quotient(z, y)
        narrower = intersection(y, weak_quotient(z, x)) if x[0] <= x[1] else EMPTY
        if narrower[0] > narrower[1]:
            return EMPTY
        if narrower == y:
            return x
        y = narrower


def intersection(x: Interval, y: Interval) -> Interval:
    return max(x[0], y[0]), min(x[1], y[1])


def raised(base: Bound, exponent: Bound, upward: cython.bint) -> Bound:
    """`base ** exponent` for an exponent of at least zero, or past BIT_LIMIT a bound on it in the given direction."""
    if exponent == 0 or base == 1:
        return 1
    if base < 0:
        return -raised(-base, exponent, not upward) if exponent % 2 else raised(-base, exponent, upward)
    if base == 0 or base is INFINITY or exponent is INFINITY:
        return INFINITY if base else 0
    if exponent == 2 and base < SMALL:
        return base * base
    bits = (base.bit_length() - 1) * exponent
    if bits < 256:
        return base**exponent
    from gmpy2 import mpz

    if bits > BIT_LIMIT:
        return INFINITY if upward else mpz(1) << BIT_LIMIT
    return mpz(base) ** exponent


def power(x: Interval, exponent: Bound) -> Interval:
    low, high = x
    if exponent % 2 == 0 and low < 0:
        low, high = max(0, -high), max(-low, high)
    return raised(low, exponent, False), raised(high, exponent, True)


def floor_root(value: Bound, exponent: Bound) -> Bound:
    """The greatest r with r ** exponent <= value. A negative value needs an odd exponent."""
    if is_infinite(value) or exponent == 1:
        return value
    if value < 0:
        return -ceil_root(-value, exponent)
    if exponent == 2 and value <= SMALL:
        return isqrt(value)
    if exponent >= value.bit_length():
        return min(value, 1)
    if value > SMALL:
        from gmpy2 import iroot

        return int(iroot(value, exponent)[0])
    root: Bound = round(pow(value, 1 / cython.cast(cython.double, exponent)))
    while root**exponent > value:
        root -= 1
    return root


def ceil_root(value: Bound, exponent: Bound) -> Bound:
    return -floor_root(-value, exponent) if value <= 0 else floor_root(value - 1, exponent) + 1


def roots(z: Interval, exponent: Bound) -> list[Interval]:
    """Every x with x ** exponent in z, as at most two intervals."""
    if exponent % 2:
        low, high = ceil_root(z[0], exponent), floor_root(z[1], exponent)
        return [(low, high)] if low <= high else []
    if z[1] < 0:
        return []
    low, high = ceil_root(max(z[0], 0), exponent), floor_root(z[1], exponent)
    return [] if low > high else [(-high, high)] if low == 0 else [(-high, -low), (low, high)]


def roots_within(x: Interval, z: Interval, exponent: Bound) -> Interval:
    """The hull of the roots of z that lie in x."""
    low, high = EMPTY
    for part in roots(z, exponent) if z[0] <= z[1] else ():
        part_low, part_high = intersection(x, part)
        if part_low <= part_high:
            low, high = min(low, part_low), max(high, part_high)
    return low, high
