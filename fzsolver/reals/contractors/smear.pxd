from libcpp.vector cimport vector

from fzsolver.intervals.real cimport Interval
from fzsolver.reals.expressions.system cimport System

cdef bint measure_smear(System system, Interval* box, vector[double]* smear) except -1
cdef double split_point(Interval x) noexcept
