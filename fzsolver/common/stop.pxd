cimport cython


@cython.final
cdef class Stop:
    cdef public bint requested
    cdef public double deadline
    # Stops any one engine that has done this much work, which unlike a deadline repeats exactly
    cdef public long long work_limit
    cdef double next_pause

    cpdef bint check(self, long long work=*) except -1
