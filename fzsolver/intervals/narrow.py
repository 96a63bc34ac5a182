"""Interval arithmetic on machine integers within NARROW_LIMIT (Zoeteweij and Apt, sections 5.3 and 5.9.1).

A result too large for any narrow variable comes back as BEYOND, which lies outside every narrow domain.
"""

import cython
from cython.cimports.fzsolver.intervals.machine import ceil_div, floor_div, i64, i128
from cython.cimports.fzsolver.intervals.narrow import BEYOND, Span
from cython.cimports.libc.math import pow, sqrt


def times(a: i64, b: i64) -> i64:
    exact: i128 = cython.cast(i128, a) * b
    return BEYOND if exact > BEYOND else -BEYOND if exact < -BEYOND else cython.cast(i64, exact)


def raised(base: i64, exponent: i64) -> i64:
    result: i64 = base if exponent & 1 else 1
    while exponent > 1:
        base = times(base, base)
        exponent >>= 1
        if exponent & 1:
            result = times(result, base)
    return result


def floor_root(value: i64, exponent: i64) -> i64:
    """The greatest r with r ** exponent <= value. A negative value needs an odd exponent."""
    if value < 0:
        return -ceil_root(-value, exponent)
    root = cython.cast(i64, sqrt(value) if exponent == 2 else pow(value, 1.0 / exponent))
    while raised(root, exponent) > value:
        root -= 1
    while raised(root + 1, exponent) <= value:
        root += 1
    return root


def ceil_root(value: i64, exponent: i64) -> i64:
    return -floor_root(-value, exponent) if value <= 0 else floor_root(value - 1, exponent) + 1


def product(x: Span, y: Span) -> Span:
    a, b, c, d = times(x.low, y.low), times(x.low, y.high), times(x.high, y.low), times(x.high, y.high)
    return Span(min(a, b, c, d), max(a, b, c, d))


def weak_quotient(z: Span, y: Span) -> Span:
    """The paper's `z : y`, which holds every x with x * y = z."""
    if y.low <= 0 <= y.high:
        if z.low <= 0 <= z.high:
            return Span(-BEYOND, BEYOND)
        if y.low == y.high:
            return Span(BEYOND, -BEYOND)
        if y.low < 0 < y.high:
            return Span(-max(-z.low, z.high), max(-z.low, z.high))
        y = Span(1, y.high) if y.low == 0 else Span(y.low, -1)
    if y.high < 0:
        z, y = Span(-z.high, -z.low), Span(-y.high, -y.low)
    return Span(ceil_div(z.low, y.high if z.low > 0 else y.low), floor_div(z.high, y.low if z.high > 0 else y.high))
