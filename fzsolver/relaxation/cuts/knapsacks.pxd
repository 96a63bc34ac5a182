from libcpp.vector cimport vector

from fzsolver.relaxation.combination cimport Combination
from fzsolver.relaxation.pool cimport Pool

# A binary column, or with an odd side its negation: `side = 2 * column + is_negated`
cdef struct Item:
    double weight
    double value
    int side

cdef double read_knapsack(Pool pool, int index, int sign, vector[Item]* items) except? -1
cdef bint add_side(Combination cut, int side, double weight) except -1
cdef bint weighs_more(Item first, Item second) noexcept
