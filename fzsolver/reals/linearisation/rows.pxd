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
    # A row has the same key in every box.
    cdef vector[int] keys
    cdef vector[int] first_keys
    cdef int key_count
    cdef int next_key
    # By node: its value in the best solution, and at the last two points of the LP. Tangents touch there.
    cdef vector[double] best
    cdef vector[double] latest
    cdef vector[double] earlier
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
    cdef bint add_bilinear_rows(self, int product, int x, int y, Interval* box) except -1
    cdef int entropy_argument(self, int node) noexcept
    cdef bint add_curve_rows(self, int node, int child, Interval* box, int sign) except -1
    cdef bint add_line(self, int node, int child, double slope, Interval offset, bint is_above) except -1
    cdef Interval evaluate_at(self, int node, int child, double x) noexcept
    cdef Interval slope_at(self, int node, int child, double x) noexcept


cdef struct Certificate:
    double bound
    double leak  # to be multiplied by the greatest size of a column that has an infinite bound

cdef Certificate certify(Rows rows, vector[Interval]* costs, vector[double]* duals) noexcept
