from libcpp.vector cimport vector

from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Reason, View
from fzsolver.intervals.machine cimport i64
from fzsolver.intervals.real cimport Interval
from fzsolver.propagators.sparing cimport Sparing
from fzsolver.reals.contractors.contractor cimport Contractor
from fzsolver.reals.expressions.link cimport Link
from fzsolver.reals.linearisation.rows cimport Rows

# How a solve ends
cpdef enum:
    OPTIMAL, INFEASIBLE, UNDECIDED


cdef class Relaxation(Sparing):
    cdef Link link
    cdef Contractor ranges
    cdef Rows rows
    cdef object program
    cdef public bint is_active
    # Whether it watches nothing, and runs only when search schedules it
    cdef public bint is_dormant
    # Whether it also narrows every leaf to the hull of the relaxation
    cdef public bint tightens
    # Whether the last certificate used only leaves and their finite bounds
    cdef bint is_plain
    # The requirement whose node is maximised, or -1; and the view that takes its bound
    cdef int objective
    cdef View objective_view
    cdef vector[Interval] box
    cdef vector[Interval] costs
    cdef vector[Interval] reduced
    cdef vector[double] duals
    cdef vector[int] loaded_columns
    cdef vector[double] loaded_weights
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
    cdef bint tighten(self, Store store) except -1
    cdef bint load(self) except -1
    cdef bint set_bounds(self, bint at_origin) except -1
    cdef int solve(self, vector[Interval]* costs) except -1
    cdef double proved_bound(self, vector[Interval]* costs, double floor) except? -1
    cdef double extent(self, double floor) except? -1
    cdef Reason reason(self, Store store) except? 0
    cdef bint fix_by_reduced_costs(self, Store store, double gap) except -1
