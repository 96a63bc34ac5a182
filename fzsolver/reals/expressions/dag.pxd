cimport cython
from libcpp.vector cimport vector

from fzsolver.intervals.real cimport Interval

cdef struct Node:
    Interval constant  # a constant's value, a sum's offset or an integer power's exponent
    int operation
    int first  # its edges are `first` up to `end`
    int end


@cython.final
cdef class Dag:
    cdef vector[Node] nodes
    cdef readonly int size
    # By edge
    cdef vector[int] children
    cdef vector[Interval] weights
    cdef vector[vector[int]] parents
    # What `project` found for each child, and its working space
    cdef vector[Interval] projections
    cdef vector[Interval] terms

    cdef Interval evaluate(self, int index, Interval* box) noexcept
    cdef bint project(self, int index, Interval* box) noexcept
    cdef void project_n_ary(self, Node* node, Interval result, Interval* box) noexcept
    cdef void project_extremum(self, Node* node, Interval result, Interval* box) noexcept
    cdef bint is_defined(self, int index, Interval* box) noexcept
    cdef Interval partial(self, int index, int edge, Interval* box) noexcept
