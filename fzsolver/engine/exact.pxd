cimport cython

from fzsolver.engine.engine cimport Engine
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Atom, Lit, Reason, View
from fzsolver.intervals.machine cimport i64


@cython.final
cdef class Exact:
    cdef Engine engine
    cdef readonly Store store
    cdef list stacks
    cdef dict ladders
    cdef dict decisions
    cdef readonly list wide_views
    cdef readonly int literal_count

    cpdef View new_variable(self, object low, object high) except -1
    cpdef bint is_wide(self, View view) noexcept
    cpdef object lower(self, View view)
    cdef object value_of(self, View view, i64 bound)
    cpdef object upper(self, View view)
    cpdef bint improves(self, View view, object value) except -1
    cpdef bint raise_lower(self, View view, object value, Reason reason) except -1
    cpdef bint note_lower(self, View view) except -1
    cpdef Lit literal(self, View view, object value) except -1
    cdef Atom decision(self, View view, object value)
    cdef bint refute_decision(self, Reason reason) except -1
    cdef object put(self, View view, object value)
