cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.engine cimport Engine
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Atom, Lit, Reason, View
from fzsolver.intervals.machine cimport i64, i128

# Heights count up from here, so that the two views of a wide variable never seem to meet.
cdef extern from *:
    const i64 STACK_BASE "(-(1LL << 60))"


@cython.final
cdef class Exact:
    cdef Engine engine
    cdef readonly Store store
    cdef list stacks
    cdef vector[vector[i128]] long_stacks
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
    cdef bint is_long(self, View view) noexcept
    cdef bint is_fixed(self, View view) except -1
    cdef bint raise_long(self, View view, i128 value, Reason reason) except -1
    cdef Py_ssize_t make_room(self, View view) except -1


# Like `value_of`, for a view that `is_long`.
cdef inline i128 long_of(Exact exact, View view, i64 bound) noexcept:
    if exact.store.sides[view].opaque:
        return exact.long_stacks[view][bound - STACK_BASE]
    return bound


cdef inline i128 long_lower(Exact exact, View view) noexcept:
    return long_of(exact, view, exact.store.bounds[view])
