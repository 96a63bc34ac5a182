cimport cython
from libcpp.vector cimport vector

from fzsolver.intervals.real cimport Interval
from fzsolver.reals.expressions.system cimport System
from fzsolver.reals.points.gradients cimport Gradients
from fzsolver.simplex.factors cimport Element, Factors

# A leaf that may move, or the slack of a requirement
cdef struct Unknown:
    double value
    double low
    double high
    double low_multiplier
    double high_multiplier
    double step
    double stiffness  # the barrier's second derivative
    double pull  # and its first
    double scale  # of a slack's requirement, as are the next two
    double multiplier
    double multiplier_step
    int index  # of the leaf or the requirement


@cython.final
cdef class InteriorPoint:
    cdef System system
    cdef Gradients gradients
    cdef Factors factors
    # The leaves come first.
    cdef vector[Unknown] unknowns
    cdef int count
    cdef vector[int] place_of
    cdef int goal
    cdef double goal_scale
    cdef double barrier
    cdef double damping
    # By leaf's place: the gradient of the Lagrangian
    cdef vector[double] slopes
    cdef vector[vector[Element]] matrix
    cdef vector[double] right

    cdef bint solve(self, vector[double]* x, Interval* limits, int goal, double barrier) except -1
    cdef bint begin(self, vector[double]* x, Interval* limits) except -1
    cdef double steepest(self, int index) noexcept
    cdef bint move(self, double length) except -1
    cdef double residual(self, Unknown* slack) noexcept
    cdef double infeasibility(self) noexcept
    cdef double cost(self, double length) noexcept
    cdef void differentiate(self, vector[double]* slopes) noexcept
    cdef double error(self) noexcept
    cdef bint build_matrix(self) except -1
    cdef bint find_step(self) except -1
    cdef double take_step(self) except? -1
