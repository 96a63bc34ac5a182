from libcpp.vector cimport vector

from fzsolver.engine.engine cimport Engine
from fzsolver.engine.store cimport Store
from fzsolver.intervals.machine cimport i64
from fzsolver.relaxation.certificates cimport Certificates
from fzsolver.relaxation.program cimport Program


cdef class Relaxation(Certificates):
    cdef readonly Engine engine
    cdef readonly Program program
    # Called with no argument at every point; each returns whether it has added a cut
    cdef public list separators
    cdef readonly bint has_floats
    cdef bint is_asked
    cdef i64 asked_epoch
    cdef int asked_count
    # How the last solve ended, and its number. The cell holds that number below the node of the solve.
    cdef readonly int outcome
    cdef readonly i64 stamp
    cdef int stamp_cell
    # The goal's lower bound at the last solve
    cdef i64 demand
    cdef vector[int] fractional
    cdef vector[double] dense_row
    cdef readonly i64 loaded_cuts

    cpdef bint attach(self, Store store) except? -1
    cdef bint propagate(self, Store store) except? -1
    cpdef bint ask(self) except -1
    cpdef bint has_point(self) except -1
    cdef bint is_below_solve(self) noexcept
    cdef i64 goal_bound(self) noexcept
    cdef int solve(self) except -1
    cdef bint list_fractional(self) except -1
    cdef bint load_violated(self) except -1
    cdef bint is_parallel(self, int index, vector[int]* chosen) noexcept
    cdef bint age_rows(self) except -1
