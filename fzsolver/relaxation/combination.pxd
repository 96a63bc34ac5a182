cimport cython
from libcpp.vector cimport vector

from fzsolver.relaxation.pool cimport Pool


# `sum(weight * column) <= limit`, where each true weight is within its error of the stored one
@cython.final
cdef class Combination:
    cdef readonly Pool pool
    cdef vector[double] weights
    cdef vector[double] errors
    cdef vector[char] is_listed
    cdef vector[int] support
    cdef double limit

    cpdef bint clear(self) except -1
    cdef bint copy_from(self, Combination other) except -1
    cpdef bint add_term(self, int column, double weight, double fuzz=*) except -1
    cpdef bint add_limit(self, double weight, double value) except -1
    cdef bint add_row(self, int index, double multiplier, double side) except -1
    cdef bint settle(self) noexcept
    cdef bint drop_negligible(self) except -1
    cdef bint make_whole(self) except -1
    cpdef bint offer(self, str family) except -1
