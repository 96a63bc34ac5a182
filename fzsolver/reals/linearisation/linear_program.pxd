cimport cython
from libcpp.vector cimport vector

from fzsolver.intervals.real cimport Interval
from fzsolver.reals.linearisation.rows cimport Rows
from fzsolver.simplex.dual cimport DualSimplex


@cython.final
cdef class LinearProgram:
    cdef Rows rows
    cdef DualSimplex simplex
    # By node: its value is `centre + unit * the LP's column`
    cdef vector[double] centres
    cdef vector[double] units
    # By the LP's row: the row that it is, its key and its factor
    cdef vector[int] origins
    cdef vector[int] keys
    cdef vector[double] scales
    # The last basis: by node, then by the rows' keys
    cdef vector[signed char] states
    cdef readonly long long solves

    cdef bint load(self, bint at_origin) except -1
    cdef bint load_row(self, int row, bint at_origin) except -1
    cdef int solve(self, vector[Interval]* costs, vector[double]* duals) except -1
    cdef double value(self, int node) noexcept
