from fzsolver.intervals.machine cimport i64

# Empty when low > high. An end of BEYOND or -BEYOND stands for any value that far out.
cdef struct Span:
    i64 low
    i64 high

cdef extern from *:
    const i64 BEYOND "(1LL << 62)"

cpdef i64 times(i64 a, i64 b) noexcept
cpdef i64 raised(i64 base, i64 exponent) noexcept
cpdef i64 floor_root(i64 value, i64 exponent) noexcept
cpdef i64 ceil_root(i64 value, i64 exponent) noexcept
cpdef Span product(Span x, Span y) noexcept
cpdef Span weak_quotient(Span z, Span y) noexcept
