cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Lit
from fzsolver.intervals.machine cimport i64

cdef enum:
    BINARY = -1  # in place of a clause, where the watch itself holds the other literal
    HEADER_WORDS = 4
    PERMANENT = 0  # the glue of a clause that is part of the problem
    DELETED = -1

# Laid over the arena, before its literals. The first two are watched; the first is the one that it implies.
cdef struct Clause:
    int size
    int glue
    float activity
    int resume  # where the last search for a new watch ended

cdef struct Watch:
    Lit blocker
    int clause


@cython.final
cdef class Clauses:
    cdef Store store
    cdef vector[int] arena
    # By literal: the clauses to visit when it turns true
    cdef vector[vector[Watch]] watches
    cdef vector[int] learnt
    cdef readonly i64 learnt_literals
    cdef readonly i64 permanent_count
    cdef vector[Lit] scratch

    cdef bint add(self, vector[Lit]* literals, int glue) except -1
    cdef int attach(self, vector[Lit]* literals, int glue) except -2
    cdef bint watch(self, int reference) except -1
    cdef inline bint wait_for(self, Lit literal, Lit blocker, int clause) except -1
    cdef bint propagate(self, Lit literal) except -1


cdef inline Clause* clause_at(Clauses clauses, int reference) noexcept:
    return <Clause*>&clauses.arena[reference]


cdef inline Lit* literals_of(Clause* clause) noexcept:
    return <Lit*>clause + HEADER_WORDS
