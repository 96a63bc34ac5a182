from fzsolver.intervals.real cimport Interval

cpdef Interval domain_of(int function) noexcept
cpdef Interval image(int function, Interval x) noexcept
cpdef Interval preimage(int function, Interval x, Interval y) noexcept
cpdef Interval slope(int function, Interval x) noexcept
cpdef int curvature(int function, Interval x) noexcept
cpdef bint is_defined(int function, Interval x) noexcept
cpdef Interval real_power(Interval x, Interval y) noexcept
cpdef Interval base_within(Interval x, Interval y, Interval z) noexcept
cpdef Interval exponent_within(Interval x, Interval y, Interval z) noexcept
