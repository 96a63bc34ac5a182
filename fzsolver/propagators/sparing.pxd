from fzsolver.engine.propagator cimport Propagator
from fzsolver.engine.store cimport Store


cdef class Sparing(Propagator):
    cdef public bint always
    cdef int pause
    cdef int waited

    cdef bint propagate(self, Store store) except? -1
    cdef bint filter(self, Store store) except? -1
