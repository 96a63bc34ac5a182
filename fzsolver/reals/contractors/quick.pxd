from fzsolver.intervals.real cimport Interval
from fzsolver.reals.expressions.dag cimport Dag

cdef Interval quick_evaluate(Dag dag, int index, Interval* box) noexcept
cdef bint quick_project(Dag dag, int index, Interval* box) noexcept
