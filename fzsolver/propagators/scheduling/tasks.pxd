from libcpp.vector cimport vector

from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Lit, View
from fzsolver.intervals.machine cimport i64
from fzsolver.propagators.sparing cimport Sparing

# A task cut down to its least duration and height. Time may be mirrored, so that one rule serves both ends.
cdef struct Task:
    i64 earliest
    i64 latest  # of its start
    i64 length
    i64 load
    i64 shift  # its start in the current direction of time is `start + shift`
    View start
    View duration
    View height
    Lit present
    bint is_present


cdef class Scheduling(Sparing):
    cdef vector[Task] all_tasks
    # Those that may be present and take up room
    cdef vector[Task] tasks
    cdef View capacity

    cpdef bint attach(self, Store store) except? -1
    cdef bint load(self, Store store, bint mirrored) except -1
    cdef bint sort_by_earliest(self) except -1
    cdef bint note_task(self, Store store, Task* task, i64 earliest, i64 latest) except -1
    cdef bint note_size(self, Store store, Task* task) except -1
