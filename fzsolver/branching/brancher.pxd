from fzsolver.engine.exact cimport Exact
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Atom, Lit, View


cdef class Brancher:
    cdef readonly Exact exact
    cdef readonly Store store
    cdef Atom choice
    # Whether it may have a decision again below a node at which it had none
    cdef public bint resumes

    cpdef bint choose(self) except? -1
    cpdef bint pick_literal(self, Lit literal) except -1
    cpdef bint pick_bound(self, View view, object bound) except -1
    cpdef int truth(self, Lit literal) noexcept
