cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.exact cimport Exact
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Reason, View
from fzsolver.intervals.machine cimport i64
from fzsolver.intervals.real cimport Interval
from fzsolver.reals.expressions.system cimport System


@cython.final
cdef class Link:
    cdef readonly System system
    cdef Store store
    cdef Exact exact
    cdef vector[View] views
    # The requirement that the maximised node beats the best solution, and that node's view; or -1
    cdef readonly int goal
    cdef readonly View goal_view

    cdef Interval interval(self, int leaf) except *
    cpdef double least(self, View view) except? -1
    cdef bint read(self, Interval* box) except -1
    cdef bint improves(self, int leaf, Interval value, double ratio) except -1
    cdef bint write(self, int leaf, Interval value, Reason reason) except -1
    cdef bint raise_lower(self, View view, bint is_integer, double bound, Reason reason) except -1
    cdef Reason everything(self) except? 0


cpdef i64 cell_of(double x) noexcept
cpdef double start_of(i64 cell) noexcept
cpdef View new_float(Store store, double low, double high) except -1
