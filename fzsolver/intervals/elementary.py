"""The elementary functions on intervals: images, preimages and derivatives.

Each result of the C library is widened by LIBRARY_ULPS, twice the largest error that glibc documents for these.
"""

import cython
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.intervals.real import (
    ABS,
    ACOS,
    ACOSH,
    ASIN,
    ASINH,
    ATAN,
    ATANH,
    COS,
    COSH,
    EXP,
    LN,
    LOG2,
    LOG10,
    SIN,
    SINH,
    SQRT,
    TAN,
    TANH,
    Interval,
    absolute,
    cofactor,
    cofactor_within,
    double_of,
    entire,
    has_zero,
    hull,
    integer_power,
    is_empty,
    is_within,
    key_of,
    magnitude,
    meet,
    minus,
    negative,
    nothing,
    plus,
    point,
    quotient,
    root_within,
    signed_within,
    times,
)
from cython.cimports.libc import math
from cython.cimports.libc.math import INFINITY

LIBRARY_ULPS = cython.declare(i64, 4)
PI = cython.declare(Interval, Interval(3.141592653589793, 3.1415926535897936))
HALF_PI = cython.declare(Interval, Interval(1.5707963267948966, 1.5707963267948968))
UNIT = cython.declare(Interval, Interval(-1, 1))
NON_NEGATIVE = cython.declare(Interval, Interval(0, INFINITY))
# Beyond this, counting half turns in doubles is not exact.
MOST_TURNS = cython.declare(cython.double, 1e15)


@cython.cfunc
@cython.exceptval(check=False)
def library(function: cython.int, x: cython.double) -> cython.double:
    if function <= LOG10:
        if function <= LN:
            return math.exp(x) if function == EXP else math.log(x)
        return math.log2(x) if function == LOG2 else math.log10(x)
    if function <= TAN:
        return math.sin(x) if function == SIN else math.cos(x) if function == COS else math.tan(x)
    if function <= ATAN:
        return math.asin(x) if function == ASIN else math.acos(x) if function == ACOS else math.atan(x)
    if function <= TANH:
        return math.sinh(x) if function == SINH else math.cosh(x) if function == COSH else math.tanh(x)
    return math.asinh(x) if function == ASINH else math.acosh(x) if function == ACOSH else math.atanh(x)


@cython.cfunc
@cython.exceptval(check=False)
def at(function: cython.int, x: cython.double) -> Interval:
    value = library(function, x)
    if (x == 0 and (value == 0 or value == 1)) or (x == 1 and value == 0):
        return point(value)
    key, end = key_of(value), key_of(INFINITY)
    return Interval(double_of(max(key - LIBRARY_ULPS, -end)), double_of(min(key + LIBRARY_ULPS, end)))


def domain_of(function: cython.int) -> Interval:
    """With its ends, though a logarithm and atanh exclude those."""
    if function in (SQRT, LN, LOG2, LOG10):
        return NON_NEGATIVE
    return UNIT if function in (ASIN, ACOS, ATANH) else Interval(1, INFINITY) if function == ACOSH else entire()


@cython.cfunc
@cython.exceptval(check=False)
def half_turns(x: Interval, shifted: cython.bint) -> Interval:
    """The whole numbers k for which x may hold k * pi, or (k + 1/2) * pi if shifted."""
    turns = minus(quotient(x, PI), point(0.5 * shifted))
    return entire() if magnitude(turns) > MOST_TURNS else Interval(math.ceil(turns.low), math.floor(turns.high))


def is_defined(function: cython.int, x: Interval) -> cython.bint:
    """Whether the function is defined, and so continuous, all over x."""
    if function == TAN:
        return x.low == x.high or is_empty(half_turns(x, True))
    if function in (LN, LOG2, LOG10):
        return x.low > 0
    return magnitude(x) < 1 if function == ATANH else is_within(x, domain_of(function))


def image(function: cython.int, x: Interval) -> Interval:
    x = meet(x, domain_of(function))
    if is_empty(x) or (x.low == x.high and not is_defined(function, x)):
        return nothing()
    if function == ABS:
        return absolute(x)
    if function == SQRT:
        return root_within(NON_NEGATIVE, x, 2)
    if function in (SIN, COS):
        return wave(function, x)
    if function == TAN and not is_defined(TAN, x):
        return entire()
    if function == COSH:
        x = absolute(x)
    if function == ACOS:
        return Interval(at(ACOS, x.high).low, at(ACOS, x.low).high)
    values = Interval(at(function, x.low).low, at(function, x.high).high)
    if function in (EXP, COSH, ACOSH):
        return meet(values, Interval(1 if function == COSH else 0, INFINITY))
    return meet(values, UNIT) if function == TANH else values


@cython.cfunc
@cython.exceptval(check=False)
def wave(function: cython.int, x: Interval) -> Interval:
    extremes = nothing() if x.low == x.high else half_turns(x, function == SIN)
    if extremes.low < extremes.high:
        return UNIT
    values = hull(at(function, x.low), at(function, x.high))
    if extremes.low == extremes.high:
        values = hull(values, point(1 if math.fmod(extremes.low, 2) == 0 else -1))
    return meet(values, UNIT)


def preimage(function: cython.int, x: Interval, y: Interval) -> Interval:
    """The part of x that the function may map into y."""
    if function == ABS:
        return signed_within(x, y)
    if function == COSH:
        return signed_within(x, image(ACOSH, y))
    if function in (SIN, COS, TAN):
        return periodic_preimage(function, x, y)
    if function in (LOG2, LOG10):
        return meet(x, image(EXP, times(y, at(LN, 2 if function == LOG2 else 10))))
    if function in (SQRT, ACOSH):
        y = meet(y, NON_NEGATIVE)
    elif function in (ASIN, ATAN):
        y = meet(y, Interval(-HALF_PI.high, HALF_PI.high))
    elif function == ACOS:
        y = meet(y, Interval(0, PI.high))
    if is_empty(y):
        return y
    if function == SQRT:
        return meet(x, integer_power(y, 2))
    if function == ATAN:
        low = at(TAN, min(y.low, HALF_PI.low)).low if y.low >= -HALF_PI.low else -INFINITY
        return meet(x, Interval(low, at(TAN, max(y.high, -HALF_PI.low)).high if y.high <= HALF_PI.low else INFINITY))
    return meet(x, image(inverse_of(function), y))


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def inverse_of(function: cython.int) -> cython.int:
    if function <= LN:
        return LN if function == EXP else EXP
    return function + 3 if function <= TAN or SINH <= function <= TANH else function - 3


@cython.cfunc
@cython.exceptval(check=False)
def periodic_preimage(function: cython.int, x: Interval, y: Interval) -> Interval:
    """Each end of x moves inward to the first monotone branch that has a point of the preimage."""
    principal = image(inverse_of(function), y)
    if is_empty(principal):
        return principal
    for side in range(2):
        end: cython.double = x.high if side else x.low
        if math.fabs(end) > MOST_TURNS:
            continue
        found = nothing()
        for step in range(-2, 3):
            turn: cython.double = math.floor(end / PI.low + (0 if function == COS else 0.5)) + step
            branch = principal
            if function != TAN and math.fmod(turn, 2) != 0:
                branch = minus(PI, principal) if function == COS else negative(principal)
            found = hull(found, meet(x, plus(branch, times(point(turn), PI))))
        if is_empty(found):
            return found
        x = Interval(x.low, found.high) if side else Interval(found.low, x.high)
    return x


def slope(function: cython.int, x: Interval) -> Interval:
    """Holds every difference quotient over x, where the function must be defined."""
    if function == ABS:
        return point(1) if x.low > 0 else point(-1) if x.high < 0 else UNIT
    if function in (EXP, SIN, SINH, COSH):
        return image(EXP if function == EXP else COS if function == SIN else COSH if function == SINH else SINH, x)
    if function == COS:
        return negative(image(SIN, x))
    if function in (TAN, TANH):
        square = integer_power(image(function, x), 2)
        return plus(point(1), square) if function == TAN else minus(point(1), square)
    divisor = x
    if function == SQRT:
        divisor = times(point(2), image(SQRT, x))
    elif function in (LOG2, LOG10):
        divisor = times(x, at(LN, 2 if function == LOG2 else 10))
    elif function != LN:
        square = integer_power(x, 2)
        divisor = plus(point(1), square) if function in (ATAN, ASINH) else absolute(minus(point(1), square))
        divisor = divisor if function in (ATAN, ATANH) else image(SQRT, divisor)
    return entire() if divisor.high == 0 else quotient(point(-1 if function == ACOS else 1), divisor)


def curvature(function: cython.int, x: Interval) -> cython.int:
    """1 if the function is convex all over x, where it must be defined; -1 if concave; otherwise 0."""
    if function in (ABS, EXP, COSH):
        return 1
    if function in (SQRT, LN, LOG2, LOG10, ACOSH):
        return -1
    if function in (SIN, COS, TAN):
        x = image(function, x)
    sign: cython.int = 1 if x.low >= 0 else -1 if x.high <= 0 else 0
    return sign if function in (TAN, ASIN, SINH, ATANH) else -sign


@cython.cfunc
@cython.exceptval(check=False)
def positive_power(x: Interval, y: Interval) -> Interval:
    return nothing() if x.high <= 0 else image(EXP, times(y, image(LN, x)))


def real_power(x: Interval, y: Interval) -> Interval:
    """x ** y, where a negative base needs a whole exponent, and 0 ** 0 is 1."""
    if y.low == y.high == math.floor(y.low) and magnitude(y) < MOST_TURNS:
        return integer_power(x, cython.cast(i64, y.low))
    values = positive_power(x, y)
    if has_zero(x):
        values = hull(values, hull(point(0) if y.high > 0 else nothing(), point(1) if has_zero(y) else nothing()))
    whole = Interval(math.ceil(y.low), math.floor(y.high))
    if x.low >= 0 or is_empty(whole):
        return values
    sizes = positive_power(negative(x), whole)
    if whole.low < whole.high:
        return hull(values, hull(sizes, negative(sizes)))
    return hull(values, sizes if math.fmod(whole.low, 2) == 0 else negative(sizes))


def base_within(x: Interval, y: Interval, z: Interval) -> Interval:
    """The part of x for which x ** y may lie in z."""
    if y.low == y.high == math.floor(y.low) and magnitude(y) < MOST_TURNS:
        return root_within(x, z, cython.cast(i64, y.low))
    found = point(0) if has_zero(x) and not is_empty(meet(z, real_power(point(0), y))) else nothing()
    found = hull(found, meet(x, bases(y, z)))
    if math.ceil(y.low) <= y.high:
        found = hull(found, meet(x, negative(bases(y, absolute(z)))))
    return found


@cython.cfunc
@cython.exceptval(check=False)
def bases(y: Interval, z: Interval) -> Interval:
    logarithms = nothing() if z.high <= 0 else cofactor(image(LN, z), y)
    return logarithms if is_empty(logarithms) else image(EXP, logarithms)


def exponent_within(x: Interval, y: Interval, z: Interval) -> Interval:
    """The part of y for which x ** y may lie in z."""
    if x.high < 0:
        y = Interval(math.ceil(y.low), math.floor(y.high))
    if has_zero(x) or is_empty(y):
        return y
    return nothing() if magnitude(z) == 0 else cofactor_within(y, image(LN, absolute(z)), image(LN, absolute(x)))
