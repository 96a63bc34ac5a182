cimport cython

from fzsolver.engine.types cimport Lit
from fzsolver.posting.builder cimport Builder


@cython.final
@cython.no_gc
cdef class Sum:
    cdef Builder builder
    cdef readonly dict views
    cdef readonly dict literals
    cdef public object constant

    cpdef Sum add(self, object weight, object operand)
    cpdef Sum add_literal(self, object weight, Lit literal)
    cpdef bint at_most(self, Lit condition, object limit, int sign=*) except -1
    cpdef Lit literal_at_most(self, object limit) except -1
    cpdef bint equal(self, Lit condition, object total) except -1
    cpdef bint unequal(self, Lit condition, object total) except -1
