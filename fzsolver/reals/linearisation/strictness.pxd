from fzsolver.engine.propagator cimport Propagator
from fzsolver.engine.store cimport Store
from fzsolver.intervals.machine cimport i64
from fzsolver.reals.linearisation.relaxation cimport Relaxation
from fzsolver.reals.linearisation.rows cimport Certificate
from fzsolver.reals.expressions.system cimport System


cdef class Strictness(Propagator):
    cdef Relaxation relaxation
    cdef System system
    cdef i64 asked_epoch
    cdef bint guides
    cdef int pause
    cdef int waited

    cpdef bint attach(self, Store store) except? -1
    cdef bint ask(self, Store store, bint is_urgent) except -1
    cdef int side(self, int index) noexcept
    cdef bint propagate(self, Store store) except? -1
    cdef int solve_pushed(self) except -1
    cdef Certificate certificate(self) except *
    cdef double strict_weight(self) noexcept
    cdef bint is_refuted(self) except -1
    cdef bint is_too_thin(self) except -1
    cdef void round_multipliers(self) noexcept
