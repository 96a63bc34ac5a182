# Outward-rounded intervals of doubles. An infinite end is open; every operation takes non-empty intervals.
from libc.math cimport INFINITY, fabs

from fzsolver.intervals.machine cimport i64

cdef extern from "rounding.h" nogil:
    i64 key_of "fz_key_of"(double x)
    double double_of "fz_double_of"(i64 key)
    double add_up "fz_add_up"(double a, double b)
    double mul_up "fz_mul_up"(double a, double b)
    double div_up "fz_div_up"(double a, double b)

# Empty when low > high.
cdef struct Interval:
    double low
    double high

cpdef enum:
    LEAF, CONSTANT, SUM, PRODUCT, QUOTIENT, INTEGER_POWER, POWER, MINIMUM, MAXIMUM,
    ABS, SQRT, EXP, LN, LOG2, LOG10, SIN, COS, TAN, ASIN, ACOS, ATAN, SINH, COSH, TANH, ASINH, ACOSH, ATANH

cpdef double middle(Interval x) noexcept
cpdef Interval quotient(Interval x, Interval y) noexcept
cpdef Interval cofactor(Interval product, Interval y) noexcept
cpdef Interval total_quotient(Interval x, Interval y) noexcept
cpdef Interval cofactor_within(Interval x, Interval product, Interval y) noexcept
cpdef Interval integer_power(Interval x, i64 exponent) noexcept
cpdef Interval root_within(Interval x, Interval power, i64 exponent) noexcept
cpdef Interval absolute(Interval x) noexcept
cpdef Interval signed_within(Interval x, Interval size) noexcept


cdef inline Interval point(double x) noexcept:
    return Interval(x, x)


cdef inline Interval entire() noexcept:
    return Interval(-INFINITY, INFINITY)


cdef inline Interval nothing() noexcept:
    return Interval(INFINITY, -INFINITY)


cdef inline bint is_empty(Interval x) noexcept:
    return x.low > x.high


cdef inline bint has_zero(Interval x) noexcept:
    return x.low <= 0 <= x.high


cdef inline bint is_within(Interval x, Interval outer) noexcept:
    return outer.low <= x.low and x.high <= outer.high


cdef inline double width(Interval x) noexcept:
    return x.high - x.low


cdef inline double magnitude(Interval x) noexcept:
    return max(-x.low, x.high)


cdef inline Interval meet(Interval x, Interval y) noexcept:
    return Interval(max(x.low, y.low), min(x.high, y.high))


cdef inline Interval hull(Interval x, Interval y) noexcept:
    return y if x.low > x.high else x if y.low > y.high else Interval(min(x.low, y.low), max(x.high, y.high))


cdef inline Interval negative(Interval x) noexcept:
    return Interval(-x.high, -x.low)


cdef inline Interval plus(Interval x, Interval y) noexcept:
    return Interval(-add_up(-x.low, -y.low), add_up(x.high, y.high))


cdef inline Interval minus(Interval x, Interval y) noexcept:
    return Interval(-add_up(-x.low, y.high), add_up(x.high, -y.low))


cdef inline Interval times(Interval x, Interval y) noexcept:
    if x.high <= 0:
        x, y = negative(x), negative(y)
    if x.low == 1 == x.high:
        return y
    if x.low >= 0:
        return Interval(-mul_up(x.low if y.low > 0 else x.high, -y.low), mul_up(x.high if y.high > 0 else x.low, y.high))
    return Interval(
        -max(mul_up(-x.low, y.high), mul_up(x.high, -y.low)), max(mul_up(x.low, y.low), mul_up(x.high, y.high))
    )


# Whether an interval has shrunk to less than `ratio` of its width. Gaining a finite end counts, and so does a large
# move of the finite end of a half-line.
cdef inline bint has_shrunk(Interval old, Interval new, double ratio) noexcept:
    cdef double gain = (new.low - old.low if new.low > old.low else 0) + (old.high - new.high if new.high < old.high else 0)
    if old.high - old.low <= 1.7e308:
        return gain > (1 - ratio) * (old.high - old.low)
    return gain > 0.5 * min(abs(old.low), abs(old.high), 1e300) + 1e-300
