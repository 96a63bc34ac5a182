cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.analysis cimport Analysis
from fzsolver.engine.engine cimport Engine
from fzsolver.engine.exact cimport Exact
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Atom, Lit
from fzsolver.intervals.machine cimport i64
from fzsolver.branching.activity cimport Activity
from fzsolver.branching.brancher cimport Brancher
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
    cdef i64 lenient_until
    cdef readonly bint in_conflict
    # Without learning, `explore` returns on refuting a subtree that took this much work, unless it is zero
    cdef public i64 wanted_subtree
    cdef vector[i64] work_at_level
    # A subtree that began before this much work does not count
    cdef public i64 counts_from
    cdef int replay_level
    cdef bint holds_solution
    # The first decision while a piece of the space is searched, or -1
    cdef Lit guard
    # The limit on learnt clauses grows up to the last one.
    cdef public i64 clause_limit
    cdef public i64 last_clause_limit
    cdef i64 most_learnt_literals
    cdef i64 literals_at_last_sweep
    # Learnt clauses up to this glue are kept for other processes, in the form that `sharing` describes
    cdef public int export_glue
    cdef vector[Atom] exports

    cdef readonly i64 nodes
    cdef readonly i64 failures
    cdef readonly i64 restarts
    cdef readonly i64 learnt
    cdef readonly int peak_depth

    cdef int step(self) except -1
    cdef bint decide(self, Atom atom) except -1
    cdef int drop_assumption(self, size_t index) except -1
    cdef bint is_wanted_subtree(self) noexcept
    cdef bint recover(self) except -1
    cdef int floor(self) noexcept
    cdef bint learn(self) except -1
    cdef bint refute(self, int level) except -1
    cdef bint tidy(self) except -1
    cdef Lit lasting_literal(self, Atom atom) except -1
    cdef bint export(self) except -1
