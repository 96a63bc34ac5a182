cimport cython
from libcpp.vector cimport vector

from fzsolver.relaxation.combination cimport Combination
from fzsolver.relaxation.pool cimport Pool

# A term whose variable is never negative: a column's distance from a bound, or a row's slack
cdef struct Part:
    double weight
    double value
    double end  # the bound or the side
    double width
    int index  # of the column, or `~row`
    bint is_upper
    bint is_integer


@cython.final
cdef class Rounder:
    cdef Pool pool
    # The rows that are added up: their sum and their slacks
    cdef Combination base
    cdef vector[Part] slacks
    cdef Combination work
    cdef vector[Part] parts
    cdef double limit
    # The first so many parts are not zero at the point
    cdef size_t moving
    # No cut has more terms
    cdef size_t longest
    cdef vector[double] divisors

    cdef bint clear(self) except -1
    cdef bint copy_from(self, Rounder other) except -1
    cdef bint add_row(self, int row, double multiplier) except -1
    cdef bint shift(self) except -1
    cdef void flip(self, Part* part) noexcept
    cdef double efficacy(self, double divisor) noexcept
    cdef bint round(self, str family, double divisor) except -1
    cdef bint write(self, str family, double divisor) except -1
