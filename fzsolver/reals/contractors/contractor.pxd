from fzsolver.intervals.real cimport Interval
from fzsolver.reals.expressions.system cimport System


cdef class Contractor:
    cdef readonly System system

    cdef bint contract(self, Interval* box) except? -1
    cdef bint contract_after(self, Interval* box, int leaf) except? -1
