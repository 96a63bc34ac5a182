cimport cython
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
    cdef Lit preferred(self, Lit literal) noexcept
    cpdef bint remember_solution(self) except -1
