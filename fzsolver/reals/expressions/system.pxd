cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.engine cimport Engine
from fzsolver.engine.types cimport Lit
from fzsolver.intervals.real cimport Interval
from fzsolver.reals.expressions.dag cimport Dag

cpdef enum:
    AT_MOST, BELOW, AT_LEAST, ABOVE, EXACTLY, OTHER_THAN, ANYTHING

# What a requirement is for. Only the model's own decide whether a point is a solution.
cpdef enum:
    ESSENTIAL, REDUNDANT, FOR_RELAXATION

# `condition -> node relation limit`. The limit is an interval because a literal may have been rounded.
cdef struct Requirement:
    Interval limit
    Interval range  # the closed hull of the values that it allows
    int node
    int relation
    int role
    Lit condition


@cython.final
cdef class System:
    cdef readonly Dag dag
    cdef Engine engine
    # The leaves are the first nodes.
    cdef readonly int leaf_count
    cdef vector[char] is_integer
    cdef vector[Requirement] requirements
    # By requirement: the nodes below it, leaves first, each after its children
    cdef vector[vector[int]] scopes
    # By leaf: the requirements above it
    cdef vector[vector[int]] users
    # The running requirements, and how many of them each node is part of
    cdef vector[int] running
    cdef vector[char] is_running
    cdef vector[int] occurrences
    # Forward values, and adjoints
    cdef vector[Interval] values
    cdef vector[Interval] adjoints

    cdef bint set_running(self, int index, bint runs) except -1
    cdef bint list_running(self) except -1
    cdef bint evaluate(self, int index, Interval* box) noexcept
    cdef bint evaluate_running(self, Interval* box) noexcept
    cdef bint is_defined(self, int index) noexcept
    cdef bint differentiate(self, int index) noexcept
    cdef bint refutes(self, int index, Interval value) noexcept
    cdef bint entails(self, int index, Interval value) noexcept
    cdef Interval rounded(self, int node, Interval value) noexcept
    cdef bint revise(self, int index, Interval allowed, Interval* box) noexcept
