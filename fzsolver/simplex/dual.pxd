from libcpp.vector cimport vector

from fzsolver.engine.store cimport Store
from fzsolver.intervals.machine cimport i64
from fzsolver.simplex.tableau cimport Tableau

# How a solve ends. UNDECIDED covers an unbounded program, too many iterations and numerical trouble.
cpdef enum:
    SOLVED, CUT_OFF, INFEASIBLE, UNDECIDED, STOPPED

# A variable that could enter: its entry in the pivot row, and the size of that and of its reduced cost
cdef struct Candidate:
    double entry
    double size
    double room
    int variable


cdef class DualSimplex(Tableau):
    cdef Store store
    cdef double primal_tolerance
    cdef bint is_perturbed
    cdef bint is_trial
    cdef readonly i64 iterations
    # Once the store has done this much work, a solve ends undecided
    cdef public i64 work_limit
    cdef vector[double] inverse_row
    cdef vector[double] edge_products
    cdef vector[double] dense_row
    # The pivot row on the open variables; and of those, the ones that could enter, with the flipped ones first
    cdef vector[Candidate] pivot_row
    cdef vector[Candidate] candidates
    cdef size_t flipped

    cdef int solve(self, i64 most_iterations, double cutoff) except -1
    cdef int iterate(self, i64 most_iterations, double cutoff) except -1
    cdef double trial(self, int variable, double low, double high, int most_iterations, double cutoff) except? -1
    cdef void perturb(self) noexcept
    cdef int leaving_row(self) noexcept
    cdef bint read_inverse_row(self, int row) except -1
    cdef bint list_pivot_row(self, int sign) except -1
    cdef inline void consider(self, int variable, double entry, int sign) noexcept
    cdef int entering(self, double excess) noexcept
    cdef bint pivot(self, int row, Candidate chosen, double bound) except -1
