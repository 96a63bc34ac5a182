cimport cython
from libcpp.vector cimport vector

from fzsolver.intervals.real cimport Interval
from fzsolver.reals.expressions.system cimport System


# Rows `range.low <= sum(weight * column) <= range.high`. A column is a node of the DAG.
@cython.final
cdef class Rows:
    cdef System system
    cdef vector[int] starts
    cdef vector[int] columns
    cdef vector[Interval] weights
    cdef vector[Interval] ranges
    cdef vector[Interval] bounds
    cdef vector[char] is_column
    cdef vector[Interval] corner
    # Whether every column is a leaf, so that the rows do not depend on the box
    cdef bint is_flat

    cdef bint build(self, Interval* box, bint has_ranges) except -1
    cdef bint is_linear(self, int index) noexcept
    cdef bint add_term(self, int node, Interval weight) except -1
    cdef bint end_row(self, Interval allowed) except -1
    cdef bint add_expression(self, int node, Interval allowed) except -1
    cdef bint relax(self, int node, Interval* box) except -1
    cdef bint add_corner_rows(self, int node, Interval* box, int pattern) except -1
    cdef bint add_curve_rows(self, int node, Interval* box, int sign) except -1
    cdef Interval evaluate_at(self, int node, int child, double x) noexcept


cdef struct Certificate:
    double bound
    double leak  # to be multiplied by the greatest size of a column that has an infinite bound

cdef Certificate certify(Rows rows, vector[Interval]* costs, vector[double]* duals) noexcept
