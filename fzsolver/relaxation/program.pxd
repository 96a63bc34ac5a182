cimport cython
from libcpp.vector cimport vector

from fzsolver.intervals.machine cimport i64
from fzsolver.relaxation.pool cimport Pool

# How a solve ends
cpdef enum:
    SOLVED, CUT_OFF, INFEASIBLE, UNDECIDED


# What the LP was last told
cdef struct Span:
    double low
    double high


@cython.final
cdef class Program:
    cdef Pool pool
    cdef object highs
    cdef vector[Span] spans
    cdef vector[char] is_enforced
    # By loaded row: the multiplier of its upper side, negative for its lower side
    cdef vector[double] multipliers
    # The LP's bound on the goal, in plain floating point
    cdef readonly double value
    cdef double cutoff
    cdef i64 iteration_limit
    cdef i64 nonzeros
    cdef readonly i64 solves
    cdef readonly i64 iterations

    cdef bint reload(self) except -1
    cdef bint load_rows(self, vector[int]* indices) except -1
    cdef bint unload_rows(self, vector[int]* places) except -1
    cdef bint update_bounds(self) except -1
    cdef int run(self, i64 most_iterations) except -1
    cdef int optimise(self) except -1
    cdef double estimate(self, int column, double low, double high, int most_iterations) except? -1
    cdef list basic_columns(self)
    cdef bint read_tableau_row(self, int place, vector[double]* multipliers) except -1
