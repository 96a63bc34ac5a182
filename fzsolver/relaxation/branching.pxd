# The decision, taken at `level`, that a column is above `bound` or not
cdef struct Step:
    int column
    bint is_up
    double bound
    int level
