from fzsolver.intervals.real cimport Interval
from fzsolver.reals.system cimport System


cdef class Contractor:
    cdef readonly System system

    cdef bint contract(self, Interval* box) except? -1
    cdef bint contract_after(self, Interval* box, int leaf) except? -1


# Whether an interval has shrunk to less than `ratio` of its width. Gaining a finite end counts, and so does a large
# move of the finite end of a half-line.
cdef inline bint has_shrunk(Interval old, Interval new, double ratio) noexcept:
    cdef double gain = (new.low - old.low if new.low > old.low else 0) + (old.high - new.high if new.high < old.high else 0)
    if old.high - old.low <= 1.7e308:
        return gain > (1 - ratio) * (old.high - old.low)
    return gain > 0.5 * min(abs(old.low), abs(old.high), 1e300) + 1e-300
