cimport cython
from libcpp.vector cimport vector

from fzsolver.intervals.real cimport Interval
from fzsolver.reals.expressions.dag cimport Dag
from fzsolver.reals.expressions.system cimport System


@cython.final
cdef class Gradients:
    cdef System system
    cdef Dag dag
    # The nodes that are evaluated, without the leaves
    cdef vector[int] nodes
    cdef vector[double] values
    cdef vector[double] adjoints
    # By edge
    cdef vector[double] partials
    cdef vector[Interval] thin

    cdef bint choose(self, vector[int]* requirements) except -1
    cdef bint evaluate(self) except -1
    cdef void evaluate_node(self, int node) noexcept
    cdef void pull_back(self, vector[int]* nodes) noexcept
