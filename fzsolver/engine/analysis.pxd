cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.engine cimport Engine
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Atom, Lit, Position
from fzsolver.intervals.machine cimport i64, u64

cdef enum:
    UNSEEN = 0
    MARKED = 1
    REDUNDANT = 2
    ESSENTIAL = 3

cdef struct Mark:
    i64 needed  # the weakest bound of this event that the conflict rests on
    int state


@cython.final
cdef class Analysis:
    cdef Engine engine
    cdef Store store
    cdef vector[Mark] marks
    cdef vector[u64] pending
    cdef int pending_count
    cdef vector[Position] touched
    cdef vector[Position] kept
    cdef vector[i64] level_stamps
    cdef vector[i64] view_stamps
    # By view: where the last long walk down its history ended
    cdef vector[Position] landmarks
    cdef i64 stamp
    cdef float clause_increment
    cdef float rescale_at

    # The result: the clause, whose first two literals are the last to have been falsified
    cdef vector[Lit] clause
    cdef int glue
    cdef int conflict_level
    cdef int jump_level
    # The literals that took part, collected only on request
    cdef public bint reports_involved
    cdef vector[Lit] involved

    cdef bint analyse(self) except -1
    cdef bint find_decisions(self, Atom atom) except -1
    cdef bint find_conflicting_decisions(self) except -1
    cdef bint trace_to_decisions(self, size_t first_note) except -1
    cdef bint begin(self) except -1
    cdef bint finish(self) except -1
    cdef inline Position locate(self, Atom* atom) noexcept
    cdef Position look_back(self, int view, i64 bound, Position at) noexcept
    cdef bint mark_notes(self, size_t start) except -1
    cdef inline Position last_pending(self, Position at_most) noexcept
    cdef inline Position take_pending(self, Position at_most) noexcept
    cdef bint resolve(self, Position position) except -1
    cdef bint reward(self, i64 reason) except -1
    cdef bint report(self, Position position) except -1
    cdef inline bint is_opaque(self, Position position) noexcept
    cdef bint minimise(self) except -1
    cdef bint is_implied(self, Position position, i64 needed, int depth) except -1
    cdef bint write_clause(self) except -1
