cimport cython
from libcpp.vector cimport vector

from fzsolver.intervals.machine cimport i64, u64

cdef struct Element:
    double value
    int index

# A column of a triangular factor or of an update: its pivot, and its other elements
cdef struct Eta:
    double inverse_pivot
    int row
    int start
    int end


@cython.final
cdef class Factors:
    cdef vector[Element] elements
    cdef vector[Eta] lower
    cdef vector[Eta] upper
    cdef vector[Eta] updates
    cdef size_t factored_elements
    # Arithmetic operations, for the caller to count and clear
    cdef i64 steps
    # Scratch for factoring. By row: the variable whose pivot it has, and that pivot's place in `lower`; or -1.
    cdef vector[int] owners
    cdef vector[int] lower_places
    cdef vector[int] row_counts
    cdef vector[vector[int]] row_members
    cdef vector[int] column_counts
    cdef vector[double] dense
    cdef vector[int] touched
    cdef vector[u64] due

    cdef bint factor(self, vector[vector[Element]]* columns, vector[int]* basis, int size) except -1
    cdef bint peel(self, vector[vector[Element]]* columns, vector[int]* variables) except -1
    cdef bint eliminate(self, vector[Element]* column, int variable, int row) except -1
    cdef inline void touch(self, int row, double change) noexcept
    cdef void solve(self, double* values) noexcept
    cdef void solve_transposed(self, double* values) noexcept
    cdef bint update(self, double* column, int size, int row) except -1
    cdef void undo_updates(self, size_t kept) noexcept
