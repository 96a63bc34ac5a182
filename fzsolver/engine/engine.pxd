cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.clauses cimport Clauses
from fzsolver.engine.propagator cimport Propagator
from fzsolver.common.stop cimport Stop
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Lit, Watcher
from fzsolver.intervals.machine cimport i64

cdef enum:
    NOBODY = -1
    LED = 4  # after the priorities comes the queue of those that a leader runs
    QUEUES = 5

cdef struct Slot:
    void* propagator
    int leader  # the schedule that runs it, or NOBODY when the queue does
    int failures
    short queue
    short queued

cdef struct Deferral:
    int propagator
    int level


@cython.final
cdef class Engine:
    cdef readonly Store store
    cdef readonly Clauses clauses
    cdef readonly Stop stop
    cdef readonly list propagators
    cdef vector[Slot] slots
    # The queues are linked lists. The first links are their heads, and each propagator has one of the rest.
    cdef vector[int] links
    cdef vector[int] tails
    cdef vector[int] woken
    cdef int woken_count
    cdef vector[int] woken_members
    cdef vector[Deferral] deferred
    # Even places count for number variables, odd ones for Booleans
    cdef vector[i64] clause_failures
    cdef public i64 propagations
    # Called with the engine when bounds creep; returns False on a conflict.
    cdef public object accelerator
    # Whether the last propagation stopped short of a fixpoint
    cdef readonly bint stalled
    cdef i64 creep_events
    cdef i64 creep_events_per_view

    cpdef bint add(self, Propagator propagator) except -1
    cdef bint enrol(self, Propagator propagator) except -1
    cpdef bint propagate(self) except -1
    cpdef bint dispatch(self) except -1
    cpdef bint backtrack(self, int level) except -1
    cpdef bint schedule(self, int identity) except -1
    cdef bint blame(self, Lit literal) except -1
    cdef i64 blame_of(self, int subject) noexcept
    cdef inline bint notify(self, vector[Watcher]* watchers, i64 rise) except -1
    cdef inline bint reach_fixpoint(self) except -1
    cdef inline void enqueue(self, int identity) noexcept
    cdef inline int dequeue(self, int queue) noexcept
    cdef bint wake_leaders(self) except -1
    cdef int next_in_queue(self) noexcept
    cdef bint run(self, int identity) except -1
    cdef bint settle_changes(self) except -1
    cdef bint defer_queue(self) except -1
    cdef void clear_queue(self) noexcept
    cpdef bint spend(self, i64 work) except -1
