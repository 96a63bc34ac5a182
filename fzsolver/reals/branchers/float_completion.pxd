from libcpp.vector cimport vector

from fzsolver.intervals.real cimport Interval
from fzsolver.reals.expressions.link cimport Link
from fzsolver.branching.random cimport Random
from fzsolver.reals.points.interior_point cimport InteriorPoint
from fzsolver.reals.points.local_search cimport Points
from fzsolver.reals.linearisation.relaxation cimport Relaxation
from fzsolver.reals.linearisation.strictness cimport Strictness
from fzsolver.reals.expressions.system cimport System
from fzsolver.branching.brancher cimport Brancher


cdef class FloatCompletion(Brancher):
    cdef object reals
    cdef Link link
    cdef System system
    cdef Points points
    cdef InteriorPoint interior
    cdef Random random
    cdef Relaxation relaxation
    cdef Strictness strictness
    cdef vector[Interval] box
    cdef vector[Interval] limits
    cdef vector[double] smear
    cdef double precision
    cdef double gap
    cdef double best
    cdef bint may_relax
    cdef int failed_searches
    cdef int rough_points
    cdef int slivers
    # The searches from afar so far, the work that they took, and the work when it began
    cdef int starts
    cdef long long starts_work
    cdef long long origin
    # The model's `float_search`, where it does not go first
    cdef public list guides
    # The latest nodes where no point was found, and where the point had suspiciously little room
    cdef long long failed_epoch
    cdef long long doubted_epoch
    cdef readonly long long boxes
    # Whether the latest solution has come before
    cdef readonly bint is_repeat
    # Whether it was found outside the box, which is then still to be searched
    cdef readonly bint keeps_box
    # Values of the printed integers for which the floats form a continuum
    cdef readonly set abandoned

    cpdef bint choose(self) except? -1
    cdef bint begin(self) except -1
    cdef double scale(self, int leaf, double value) noexcept
    cdef int leaf_to_split(self, double precision) except -2
    cdef bint split(self, int leaf) except -1
    cdef bint search_box(self, bint is_tiny) except -1
    cdef bint is_start_due(self) noexcept
    cdef bint search_afar(self, bint from_point) except -1
    cdef bint refine(self) except -1
    cdef bint give_up(self) except -1
    cdef bint release(self) except -1
    cdef bint improve(self) except -1
    cdef double wanted(self) noexcept
    cdef bint is_gain(self, double value) except -1
    cdef bint accept(self) except -1
    cdef list values_at(self, Interval* leaves, bint as_points)
