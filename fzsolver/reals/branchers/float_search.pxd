from fzsolver.engine.types cimport View
from fzsolver.branching.brancher cimport Brancher

cdef bint can_split(Brancher brancher, View view) except -1
cdef bint pick_half(Brancher brancher, View view, double cut, bint upward) except -1
