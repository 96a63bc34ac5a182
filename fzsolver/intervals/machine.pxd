# Machine integers. C division truncates, so bounds use the named divisions below.

from libcpp.vector cimport vector

cdef extern from "machine.h" nogil:
    ctypedef long long i64 "int64_t"
    ctypedef unsigned long long u64 "uint64_t"
    ctypedef long long i128 "fz_int128"
    int count_bits "fz_count_bits"(u64 word)
    int lowest_bit "fz_lowest_bit"(u64 word)
    int highest_bit "fz_highest_bit"(u64 word)
    T* append "fz_append"[T](vector[T]& items) except +
    const bint DEBUG_BUILD "FZSOLVER_DEBUG"
    # Narrow variables stay within this, so that adding three bounds cannot overflow.
    const i64 NARROW_LIMIT "(1LL << 61)"
    const i64 LARGEST_I64 "0x7fffffffffffffffLL"


cdef inline i64 floor_div(i64 a, i64 b) noexcept nogil:
    return a // b - (a % b != 0 and (a < 0) != (b < 0))


cdef inline i64 ceil_div(i64 a, i64 b) noexcept nogil:
    return a // b + (a % b != 0 and (a < 0) == (b < 0))


cdef inline u64 bit(int index) noexcept nogil:
    return (<u64>1) << (index & 63)
