cimport cython
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from fzsolver.intervals.machine cimport i64

cpdef enum:
    LEAF = 0
    SUM = 1
    INSIDE = 2  # whether its input is in the ranges of `data`
    PRODUCT = 3
    QUOTIENT = 4
    REMAINDER = 5
    ABSOLUTE = 6
    MAXIMUM = 7
    MINIMUM = 8
    ELEMENT = 9
    REPEATS = 10  # this and those below count faults
    SUBTOURS = 11
    MISMATCHES = 12
    REJECTIONS = 13
    DISORDER = 14
    OVERLOAD = 15

cdef struct Node:
    i64 value
    i64 low  # outside these it is broken
    i64 high
    i64 total  # of a sum or of repeats: the value that it is about to get
    float weight
    float scale  # of a violation, so that one unit is about one step of an input
    int kind
    int level
    int place  # among the broken nodes, or -1
    int tallies  # of repeats: where its counts start
    int mask
    bint is_queued
    bint is_constant

cdef struct Edge:
    i64 factor
    int node


@cython.final
cdef class Network:
    cdef vector[Node] nodes
    cdef vector[vector[Edge]] inputs
    cdef vector[vector[Edge]] users
    cdef vector[vector[i64]] data
    cdef vector[int] tallies
    cdef vector[int] broken
    cdef vector[vector[int]] queues
    cdef int highest_queued
    # Since the last commit: each node's old value, each moved tally, and the change in the weighted violations
    cdef vector[pair[int, i64]] journal
    cdef vector[pair[int, int]] tally_journal
    cdef double rise
    cdef vector[pair[i64, i64]] events
    cdef readonly i64 edge_count
    cdef i64 work

    cdef i64 compute(self, int index) noexcept
    cdef i64 count_faults(self, int index) noexcept
    cdef i64 overload(self, int index) noexcept
    cdef i64 what_if(self, int index, Edge edge, i64 value) noexcept
    cdef inline int tally_of(self, int index, i64 value) noexcept
    cdef bint change(self, int index, i64 value) except -1
    cdef bint settle(self) except -1
    cdef bint undo(self) except -1
    cdef bint commit(self) except -1
    cdef bint classify(self, int index) except -1


cdef inline i64 excess(Node* node, i64 value) noexcept:
    return value - node.high if value > node.high else value - node.low if value < node.low else 0


cdef inline double violation(Node* node, i64 value) noexcept:
    cdef i64 amount = excess(node, value)
    return 0 if amount == 0 else 0.5 + node.scale * (amount if amount > 0 else -amount)
