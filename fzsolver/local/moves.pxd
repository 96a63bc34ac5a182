cimport cython
from libcpp.vector cimport vector

from fzsolver.branching.random cimport Random
from fzsolver.intervals.machine cimport i64
from fzsolver.local.network cimport Edge, Network

cdef struct Leaf:
    int group  # the permutation or tour that it belongs to, or -1
    int place  # in that group
    int family  # of the leaves with its domain


@cython.final
cdef class Moves:
    cdef Network network
    cdef Random random
    cdef vector[int] leaves
    # By node
    cdef vector[Leaf] roles
    # By family: its leaves, and its values unless they are a range
    cdef vector[vector[int]] families
    cdef vector[vector[i64]] domains
    # By group: its nodes; and for a tour its first index, and whether nodes may loop
    cdef vector[vector[int]] groups
    cdef vector[i64] firsts
    cdef vector[char] tour_kinds
    # The way down from a node to a leaf
    cdef vector[Edge] path
    cdef vector[int] moved
    cdef vector[int] stretch

    cdef inline int draw(self, size_t limit) noexcept
    cdef bint put(self, int leaf, i64 value) except -1
    cdef bint allows(self, int leaf, i64 value) noexcept
    cdef i64 other_value(self, int leaf) noexcept
    cdef int descend(self, int top, int direction) except -2
    cdef int pick_input(self, int index, int direction) noexcept
    cdef i64 mending_value(self, int top, int leaf) noexcept
    cdef bint mend(self, int top) except -1
    cdef bint follow_up(self) except -1
    cdef bint shake(self, int leaf) except -1
    cdef bint swap(self, int leaf, int other) except -1
    cdef bint take(self, int leaf, i64 value) except -1
    cdef bint reorder(self, int leaf) except -1
    cdef bint reroute(self, int leaf) except -1
    cdef int successor(self, int group, int place) noexcept
    cdef bint link(self, int group, int place, int target) except -1
