cimport cython
from libcpp.vector cimport vector

from fzsolver.intervals.machine cimport i64
from fzsolver.relaxation.pool cimport Pool
from fzsolver.simplex.dual cimport DualSimplex


@cython.final
cdef class Program:
    cdef Pool pool
    cdef DualSimplex simplex
    # By the pool's column: the power of two that is one unit of the LP's column
    cdef vector[double] units
    # By loaded row: the multiplier of its upper side, negative for its lower side
    cdef vector[double] multipliers
    # The LP's bound on the goal, in plain floating point
    cdef readonly double value
    cdef double cutoff
    cdef bint has_guards
    cdef int rescues
    # One that has paused, or None
    cdef object rescue
    cdef readonly i64 solves

    cdef bint choose_units(self) except -1
    cdef bint reload(self) except -1
    cdef bint load_rows(self, vector[int]* indices) except -1
    cdef bint unload_rows(self, vector[int]* places) except -1
    cdef bint is_slack(self, int place) noexcept
    cdef bint update_bounds(self) except -1
    cdef double as_goal(self, double objective) noexcept
    cdef int optimise(self) except -1
    cdef double estimate(self, int column, double low, double high, int most_iterations) except? -1
    cdef list basic_columns(self)
    cdef bint read_tableau_row(self, int place, vector[double]* multipliers) except -1
