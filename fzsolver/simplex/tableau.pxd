from libcpp.vector cimport vector

from fzsolver.intervals.machine cimport i64
from fzsolver.simplex.factors cimport Element, Factors

# Where a variable is. The two at a bound give the sign of the way that it can move.
cdef enum:
    AT_HIGH = -1
    BASIC = 0
    AT_LOW = 1
    LOOSE = 2  # free, and at zero


cdef class Tableau:
    cdef int count
    cdef int size
    cdef vector[vector[Element]] columns
    cdef vector[vector[Element]] rows
    cdef i64 nonzeros
    # By variable: the columns, then the slacks
    cdef vector[double] lows
    cdef vector[double] highs
    cdef vector[double] true_costs
    cdef vector[double] costs
    cdef vector[double] values
    cdef vector[double] reduced
    cdef vector[double] edge_weights
    cdef vector[signed char] states
    # By row
    cdef vector[int] basis
    cdef vector[double] duals
    cdef vector[double] work_column
    cdef Factors factors
    cdef bint is_factored
    # The columns that are not fixed, and their number of elements
    cdef vector[int] open_columns
    cdef i64 open_nonzeros
    # How far out a variable stands in for an infinite bound, and how many do
    cdef double far
    cdef int far_count
    cdef double objective
    cdef double dual_tolerance

    cdef bint reset(self, vector[double]* costs) except -1
    cdef bint add_row(self, vector[Element]* elements, double low, double high) except -1
    cdef bint remove_rows(self, vector[int]* places) except -1
    cdef void bound_row(self, int row, double low, double high) noexcept
    cdef bint refactor(self) except -1
    cdef void add_column(self, int variable, double multiplier, double* target) noexcept
    cdef void price(self, vector[double]* costs) noexcept
    cdef void place(self, int variable) noexcept
    cdef bint refresh(self) except -1
