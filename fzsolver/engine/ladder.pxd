from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Lit, View
from fzsolver.intervals.machine cimport i64

cdef int rung_index(Store store, View view, i64 bound) noexcept
cdef Lit bound_literal(Store store, View view, i64 bound) except -1
cdef bint add_rung(Store store, View view, i64 bound, Lit literal) except -1
cdef bint add_rungs(Store store, View view, object bounds) except -1
cdef bint drop_unused_rungs(Store store, View view) except -1
cdef bint add_value_literals(Store store, View view) except -1
