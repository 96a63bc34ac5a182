from libcpp.vector cimport vector

from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Lit, Position, Reason, View, reason_of
from fzsolver.intervals.machine cimport i64


cdef class Propagator:
    cdef readonly int identity
    cdef public int priority
    # The tags of the watchers that fired since it last ran, perhaps with repeats
    cdef vector[int] changes

    cpdef bint attach(self, Store store) except? -1
    cdef bint propagate(self, Store store) except? -1
    cdef bint explain(self, Store store, int data, i64 needed, Position position) except? -1
    cpdef object inequality(self, Store store)

    cpdef bint watch_lower(self, Store store, View view, int tag=*) except -1
    cpdef bint watch_bounds(self, Store store, View view, int tag=*) except -1
    cpdef bint watch_fixed(self, Store store, View view, int tag=*) except -1
    cpdef bint watch_domain(self, Store store, View view, int tag=*) except -1
    cpdef bint watch_literal(self, Store store, Lit literal, int tag=*) except -1


# A reason that is worked out by `explain` only if conflict analysis asks for it.
cdef inline Reason lazily(Propagator propagator, int data) noexcept:
    return reason_of(propagator.identity, data)
