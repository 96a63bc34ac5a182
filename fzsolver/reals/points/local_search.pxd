cimport cython
from libcpp.vector cimport vector

from fzsolver.intervals.real cimport Interval
from fzsolver.reals.contractors.newton cimport Newton
from fzsolver.reals.expressions.system cimport System


@cython.final
cdef class Points:
    cdef System system
    cdef Newton newton
    cdef double tolerance
    # By leaf
    cdef vector[double] x
    cdef vector[Interval] limits
    cdef vector[Interval] declared
    cdef vector[double] least_sizes
    cdef vector[char] is_held
    cdef vector[Interval] thin
    cdef vector[double] step
    # By node, at the point: the size of the terms that its value comes from
    cdef vector[double] sizes
    # The requirements that the current step aims at, and their dense linearisation
    cdef vector[int] targets
    cdef vector[char] is_target
    cdef vector[double] rows
    cdef vector[double] errors
    cdef vector[double] gram

    cdef bint confine(self, Interval* box) except -1
    cdef bint evaluate(self) except -1
    cdef double value(self, int node) noexcept
    cdef double shortfall(self, int index) noexcept
    cdef bint is_met(self, int index) noexcept
    cdef bint is_solution(self) except -1
    cdef bint has_clear_room(self) noexcept
    cdef double violation(self) except? -1
    cdef bint add_target(self, int index) except -1
    cdef bint linearise(self) except -1
    cdef bint solve_step(self) except -1
    cdef bint hold_blocked(self) noexcept
    cdef void move(self, vector[double]* origin, double length) noexcept
    cdef bint repair(self, int most_steps) except -1
    cdef bint snap_to_zero(self) except -1
    cdef bint climb(self, int goal, int most_steps) except -1
    cdef bint prove(self) except -1
