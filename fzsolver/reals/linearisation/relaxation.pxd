from libcpp.vector cimport vector

from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Reason, View
from fzsolver.intervals.machine cimport i64
from fzsolver.intervals.real cimport Interval
from fzsolver.propagators.sparing cimport Sparing
from fzsolver.reals.contractors.contractor cimport Contractor
from fzsolver.reals.expressions.link cimport Link
from fzsolver.reals.linearisation.linear_program cimport LinearProgram
from fzsolver.reals.linearisation.rows cimport Rows

cdef class Relaxation(Sparing):
    cdef Link link
    cdef Contractor ranges
    cdef Rows rows
    cdef readonly LinearProgram program
    cdef public bint is_active
    # Whether it watches nothing, and runs only when search schedules it
    cdef public bint is_dormant
    # Whether it also narrows every leaf to the hull of the relaxation
    cdef public bint tightens
    # Whether the last certificate used only leaves and their finite bounds
    cdef bint is_plain
    cdef bint has_leak
    # The requirement whose node is maximised, or -1; and the view that takes its bound
    cdef int objective
    cdef View objective_view
    cdef vector[Interval] box
    cdef vector[Interval] costs
    cdef vector[Interval] reduced
    cdef vector[double] duals
    # What the last certificate proves of the objective
    cdef double bound
    cdef bint has_point
    # The last optimal point, and the node that it belongs to
    cdef vector[double] point
    cdef i64 point_epoch
    cdef i64 solved_epoch
    cdef size_t solved_running
    cdef vector[Interval] solved_box

    cpdef bint attach(self, Store store) except? -1
    cdef bint filter(self, Store store) except? -1
    cdef bint build_rows(self) except -1
    cdef bint is_stale(self, Store store) except -1
    cdef bint examine(self, double demand) except -1
    cdef bint narrow_by_reduced_costs(self, double gap) except -1
    cdef bint tighten(self, double demand) except -1
    cdef bint confine_endless(self, double demand) except -1
    cdef double offset(self) noexcept
    cdef bint write_box(self, Store store, bint is_plain) except -1
    cdef int solve(self, vector[Interval]* costs) except -1
    cdef double proved_bound(self, vector[Interval]* costs, double floor) except? -1
    cdef double extent(self, double floor) except? -1
    cdef Reason reason(self, Store store) except? 0
