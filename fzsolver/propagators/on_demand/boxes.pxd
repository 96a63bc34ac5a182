from fzsolver.intervals.machine cimport i64

# Where another box forbids a box's corner: from `low` to `high` along the sweep, and from `bottom` to `top` across it
cdef struct Region:
    i64 low
    i64 high
    i64 bottom
    i64 top
    int box
    bint is_noted
