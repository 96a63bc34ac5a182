cdef struct Arc:
    int head
    int column
