from fzsolver.intervals.real cimport Interval

cdef long long solve_banded(Interval* matrix, Interval* right, Interval* solution, int size) noexcept
