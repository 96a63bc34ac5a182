from libcpp.vector cimport vector

from fzsolver.engine.propagator cimport Propagator
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Atom, Lit, Position
from fzsolver.intervals.machine cimport i64
from fzsolver.relaxation.combination cimport Combination
from fzsolver.relaxation.pool cimport Pool

# A bound that a certificate rests on, and how much slack it takes up beyond the root's bound
cdef struct Ground:
    Atom atom
    double gain

# A change, its run of grounds, and the gain that can be left out of its explanation
cdef struct Claim:
    double spare
    int start
    int end


cdef class Certificates(Propagator):
    cdef readonly Pool pool
    cdef Combination total
    cdef vector[Lit] guards
    cdef vector[Ground] grounds
    cdef vector[Claim] claims
    # Cells: how many of each are still in use
    cdef int ground_count
    cdef int claim_count
    # How much the last certificate can spare, leaving out the goal
    cdef double room

    cpdef bint attach(self, Store store) except? -1
    cdef bint explain(self, Store store, int data, i64 needed, Position position) except? -1
    cdef bint combine(self, vector[double]* multipliers, bint with_objective) except -1
    cdef bint weigh(self) except -1
    cdef bint conclude(self, Store store) except -1
    cdef int list_grounds(self, Store store) except -1
    cdef i64 claim(self, Store store, int start, double spare) except? 0
    cdef bint cap(self, Store store, int subject, double least, bint is_integer, i64 reason) except -1
