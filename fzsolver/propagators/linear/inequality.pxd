cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.propagator cimport Propagator
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Lit, Position, View
from fzsolver.intervals.machine cimport i64

cdef struct Addend:
    i64 weight
    i64 root_lower
    i64 root_reach  # weight times the width of the domain at the root
    i64 scratch
    View view

cdef struct Flag:
    i64 weight
    Lit literal


@cython.no_gc
cdef class Linear(Propagator):
    cdef vector[Addend] addends
    cdef vector[Flag] flags
    cdef i64 limit
    cdef Lit condition
    cdef int gauge

    cpdef bint attach(self, Store store) except? -1
    cdef bint propagate(self, Store store) except? -1
    cdef bint explain(self, Store store, int data, i64 needed, Position position) except? -1
    cpdef object inequality(self, Store store)
