cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.exact cimport Exact
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Lit

cdef enum:
    GOAL = 0  # the column of the view that is maximised, which the LP does not hold
    OBJECTIVE = 0  # the row that bounds it
    UNLOADED = -1

# When a row is in the LP: always, or while it binds. A cut that has long been idle leaves the pool too.
cpdef enum:
    CORE, LAZY, CUT

# Bounds are rounded outward.
cdef struct Column:
    double low
    double high
    double root_low
    double root_high
    double value
    int subject  # as in an atom; `subject ^ 1` is its upper side
    int place  # in the LP
    bint is_integer

cdef struct Entry:
    double weight
    int column

# `guard -> low <= sum(entries) <= high`, where each true weight is within the share `fuzz` of the stored one
cdef struct Row:
    double low
    double high
    double fuzz
    double norm
    double scale  # the power of two by which the LP's copy is multiplied
    double activity
    int start
    int end
    int place
    int age
    int kind
    Lit guard
    bint is_integral


@cython.final
cdef class Pool:
    cdef readonly Store store
    cdef readonly Exact exact
    cdef vector[Column] columns
    cdef vector[Row] rows
    cdef vector[Entry] entries
    # The columns that the rows still name, and the rows that the LP holds, each in the LP's order
    cdef vector[int] active
    cdef vector[int] loaded
    cdef readonly dict column_of
    # By family
    cdef readonly dict cut_counts

    cdef double least(self, int subject) except? -1
    cpdef bint read_bounds(self) except -1
    cdef bint end_row(self, double low, double high, double fuzz, Lit guard, int kind) except -1
    cdef double measure(self, int index) noexcept
    cdef double violation(self, int index) noexcept
    cdef bint compact(self, bint drops_columns) except -1


cdef inline bint is_binary(Column* column) noexcept:
    return column.is_integer and column.root_low == 0 and column.root_high == 1


cdef inline double distance_to_whole(double value) noexcept:
    cdef double rest = abs(value - <long long>value) if abs(value) < 1e15 else 0
    return min(rest, 1 - rest)
