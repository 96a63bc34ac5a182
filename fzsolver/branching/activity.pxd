cimport cython
from libc.math cimport INFINITY
from libcpp.vector cimport vector

from fzsolver.engine.types cimport Lit
from fzsolver.intervals.machine cimport i64
from fzsolver.branching.brancher cimport Brancher


@cython.final
cdef class Activity(Brancher):
    cdef vector[double] scores
    cdef vector[int] heap
    cdef vector[int] places
    # By level: variables that left the heap because they were assigned at that level
    cdef vector[vector[int]] parked
    cdef int highest_parked
    cdef double increment
    cdef double rescale_at
    cdef public double decay
    # The best solution, whose values are tried first
    cdef vector[i64] best_bounds
    cdef vector[signed char] best_truth
    cdef public bint follows_best

    cdef bint bump(self, vector[Lit]* literals) except -1
    cdef bint insert(self, int variable) except -1
    cdef void sift_up(self, int place) noexcept
    cdef void pop(self) noexcept
    cdef double truth_in_best(self, Lit literal) noexcept
    cdef Lit preferred(self, Lit literal) noexcept
    cpdef bint remember_solution(self) except -1


# The best solution's value of a narrow view or of `~literal`, or infinity if that is not known.
cdef inline double best_value(Activity activity, int subject) noexcept:
    if subject >= 0:
        return activity.best_bounds[subject] if <size_t>subject < activity.best_bounds.size() else INFINITY
    return activity.truth_in_best(~subject) if not activity.best_truth.empty() else INFINITY
