from libcpp.vector cimport vector

from fzsolver.engine.exact cimport Exact
from fzsolver.engine.propagator cimport Propagator
from fzsolver.engine.types cimport View


cdef class WideRule(Propagator):
    cdef Exact exact
    cdef vector[View] scope

    cdef tuple interval(self, View view)
    cdef bint narrow(self, View view, tuple interval, tuple sources) except -1
    cdef tuple tamed(self, View view, object low, object high)
    cdef bint evaluate(self, View view, tuple interval, tuple sources) except -1
    cdef bint are_fixed(self, tuple views) except -1
