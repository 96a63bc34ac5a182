cimport cython


@cython.final
cdef class Stop:
    cdef public bint requested
    cdef public double deadline
    cdef double next_pause

    cpdef bint check(self) except -1
