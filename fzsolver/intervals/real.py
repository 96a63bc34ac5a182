"""Divisions, powers and roots of intervals of doubles. The three divisions are those of Vu, Schichl and Sam-Haroud."""

import cython
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import (
    Interval,
    div_up,
    double_of,
    entire,
    has_zero,
    hull,
    is_empty,
    key_of,
    magnitude,
    meet,
    mul_up,
    negative,
    nothing,
    point,
)
from cython.cimports.libc.math import INFINITY, cbrt, pow, sqrt

ROUNDING = cython.declare(cython.double, 2.0**-52)
LARGEST = cython.declare(cython.double, 1.7976931348623157e308)


def middle(x: Interval) -> cython.double:
    """A finite point of the interval."""
    if x.low == -INFINITY or x.high == INFINITY:
        return max(x.low, min(x.high, 0.0))
    return max(x.low, min(x.high, 0.5 * x.low + 0.5 * x.high))


def quotient(x: Interval, y: Interval) -> Interval:
    """Every x / y with y not zero: the paper's division that gives the empty set at zero."""
    if y.low == 0 == y.high:
        return nothing()
    if y.low < 0 < y.high:
        return x if x.low == 0 == x.high else entire()
    if y.high <= 0:
        x, y = negative(x), negative(y)
    return Interval(-div_up(-x.low, y.high if x.low > 0 else y.low), div_up(x.high, y.low if x.high > 0 else y.high))


def cofactor(product: Interval, y: Interval) -> Interval:
    """Every x with x * y in the product: the division in which 0 / 0 is anything."""
    return entire() if has_zero(product) and has_zero(y) else quotient(product, y)


def total_quotient(x: Interval, y: Interval) -> Interval:
    """The division in which anything / 0 is anything."""
    return entire() if has_zero(y) else quotient(x, y)


def cofactor_within(x: Interval, product: Interval, y: Interval) -> Interval:
    """Like `cofactor`, but meets x before it joins the two halves that a zero inside y makes."""
    if has_zero(product) or not y.low < 0 < y.high:
        return meet(x, cofactor(product, y))
    return hull(meet(x, quotient(product, Interval(y.low, 0))), meet(x, quotient(product, Interval(0, y.high))))


def absolute(x: Interval) -> Interval:
    return Interval(max(0.0, x.low, -x.high), magnitude(x))


def signed_within(x: Interval, size: Interval) -> Interval:
    """The part of x whose absolute value is in `size`."""
    size = meet(size, Interval(0, INFINITY))
    return hull(meet(x, size), meet(x, negative(size)))


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def raised(base: cython.double, exponent: i64, sign: cython.double) -> cython.double:
    """A power of a base that is at least zero, rounded up for the sign 1 and down for -1."""
    result: cython.double = base if exponent & 1 else 1.0
    if 2 < exponent <= 16 and 1e-18 < base < 1e18 and key_of(base) & 0xFFFFFF != 0:
        # So long a mantissa has no exact power, so nothing is lost by widening once at the end.
        for _ in range(exponent >> 1):
            result *= base * base
        return result * (1 + sign * exponent * ROUNDING)
    while exponent > 1:
        base = sign * mul_up(sign * base, base)
        exponent >>= 1
        if exponent & 1:
            result = base if result == 1 else sign * mul_up(sign * result, base)
    return result


@cython.cfunc
@cython.exceptval(check=False)
def rooted(value: cython.double, exponent: i64, sign: cython.double) -> cython.double:
    """A root, rounded as by `raised`. The library's guess moves outward until its power shows that it is safe."""
    if value < 0:
        return -rooted(-value, exponent, -sign)
    if value == 0 or value == INFINITY:
        return value
    root: cython.double = sqrt(value) if exponent == 2 else cbrt(value) if exponent == 3 else pow(value, 1.0 / exponent)
    step: i64 = 1 if exponent == 2 else 4
    while 0 < root < LARGEST and sign * raised(root, exponent, -sign) < sign * value:
        root = double_of(max(0, min(key_of(LARGEST), key_of(root) + (step if sign > 0 else -step))))
        step += step if step < key_of(1e-300) else 0
    return root


def integer_power(x: Interval, exponent: i64) -> Interval:
    if exponent <= 0:
        return point(1) if exponent == 0 else quotient(point(1), integer_power(x, -exponent))
    if exponent & 1 == 0:
        x = absolute(x)
    low = raised(x.low, exponent, -1) if x.low >= 0 else -raised(-x.low, exponent, 1)
    return Interval(low, raised(x.high, exponent, 1) if x.high >= 0 else -raised(-x.high, exponent, -1))


def root_within(x: Interval, power: Interval, exponent: i64) -> Interval:
    """The part of x whose power lies in the given interval."""
    if exponent == 0:
        return x if power.low <= 1 <= power.high else nothing()
    if exponent < 0:
        power, exponent = cofactor_within(integer_power(x, -exponent), point(1), power), -exponent
    if exponent & 1 == 0:
        power = meet(power, Interval(0, INFINITY))
    if is_empty(power):
        return power
    roots = Interval(rooted(power.low, exponent, -1), rooted(power.high, exponent, 1))
    return meet(x, roots) if exponent & 1 else signed_within(x, roots)
