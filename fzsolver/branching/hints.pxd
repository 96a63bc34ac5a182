cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.types cimport Atom, Lit, View
from fzsolver.intervals.machine cimport i64
from fzsolver.branching.brancher cimport Brancher


@cython.final
cdef class Hints(Brancher):
    cdef vector[Atom] atoms
    cdef int next

    cpdef bint clear(self) except -1
    cpdef bint add_literal(self, Lit literal) except -1
    cpdef bint add_bound(self, View view, i64 bound) except -1
    cpdef bint add_value(self, View view, i64 value) except -1
