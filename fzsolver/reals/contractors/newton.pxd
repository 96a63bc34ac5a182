from libcpp.vector cimport vector

from fzsolver.intervals.real cimport Interval
from fzsolver.reals.contractors.contractor cimport Contractor


cdef class Newton(Contractor):
    # The running equations, and the leaves that are not fixed
    cdef vector[int] rows
    cdef vector[int] columns
    cdef vector[int] column_of
    cdef vector[Interval] jacobian
    cdef vector[Interval] centre
    cdef vector[Interval] residuals
    # The elimination's tableau, whose right part is the preconditioner, and its pivots in order
    cdef vector[double] tableau
    cdef vector[int] pivot_rows
    cdef vector[int] pivot_columns
    # The preconditioned system, one row for each pivot
    cdef vector[Interval] matrix
    cdef vector[Interval] right
    cdef vector[Interval] steps
    cdef int fewest_banded

    cdef bint contract(self, Interval* box) except? -1
    cdef bint linearise(self, Interval* box) except -1
    cdef bint step_in_band(self) except -1
    cdef bint is_inside_by_band(self, Interval* box) except -1
    cdef bint restore_others(self, Interval* box, Interval* start) noexcept
    cdef bint eliminate(self, Interval* box) except -1
    cdef bint precondition(self) except -1
    cdef double radius(self) noexcept
    cdef bint gauss_seidel(self, Interval* box) except -1
    cdef bint prove(self, Interval* box, Interval* limits) except -1
