cimport cython

from fzsolver.engine.exact cimport Exact
from fzsolver.engine.types cimport View
from fzsolver.intervals.machine cimport i64


@cython.final
cdef class Optimize:
    cdef Exact exact
    cdef readonly View view
    cdef readonly object demanded
    cdef i64 narrow_demand

    cpdef bint demand(self, object bound) except -1
    cdef bint apply(self) except -1
