from fzsolver.engine.propagator cimport Propagator
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Position, View
from fzsolver.intervals.machine cimport i64


cdef class Triple(Propagator):
    cdef View views[3]
    cdef i64 roots[6]
    cdef i64 total

    cpdef bint attach(self, Store store) except? -1
    cdef bint propagate(self, Store store) except? -1
    cdef bint explain(self, Store store, int data, i64 needed, Position position) except? -1
