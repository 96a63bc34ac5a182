cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.analysis cimport Analysis
from fzsolver.engine.engine cimport Engine
from fzsolver.engine.exact cimport Exact
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Atom, Lit
from fzsolver.intervals.machine cimport i64
from fzsolver.search.activity cimport Activity
from fzsolver.search.brancher cimport Brancher
from fzsolver.search.optimize cimport Optimize

# The second branch of a decision, taken without a clause to say why.
cdef struct Flip:
    Atom atom
    int level


@cython.final
cdef class Tree:
    cdef readonly Engine engine
    cdef readonly Store store
    cdef readonly Exact exact
    cdef Analysis analysis
    cdef public Brancher brancher
    cdef readonly Activity activity
    cdef public Optimize optimize
    cdef vector[Flip] flips
    cdef vector[Atom] assumptions
    cdef int next_assumption
    cdef bint in_conflict
    cdef readonly bint exhausted
    cdef public i64 clause_limit
    cdef i64 literals_at_last_sweep
    # When not None, gains each short learnt clause as a list of `(subject, bound)` atoms
    cdef public list exports

    cdef readonly i64 nodes
    cdef readonly i64 failures
    cdef readonly i64 restarts
    cdef readonly i64 learnt
    cdef readonly i64 learnt_size
    cdef readonly i64 reuses
    cdef readonly i64 skipped_levels
    cdef readonly int peak_depth

    cdef int step(self) except -1
    cdef bint recover(self) except -1
    cdef bint learn(self) except -1
    cpdef bint refute(self, int level) except -1
    cdef bint tidy(self) except -1
    cdef Lit lasting_literal(self, Atom atom) except -1
    cdef bint export(self) except -1
