cimport cython

from fzsolver.intervals.machine cimport i64, u64


@cython.final
cdef class Random:
    cdef u64 state

    cdef u64 bits(self) noexcept
    cpdef object below(self, object limit)
    cpdef double fraction(self) noexcept
