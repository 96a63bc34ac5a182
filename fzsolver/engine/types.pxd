# The engine's vocabulary.
from fzsolver.intervals.machine cimport i64

# A Boolean variable v has the literals 2v and 2v + 1; `literal ^ 1` negates.
ctypedef int Lit
# A number variable v has the views 2v (itself) and 2v + 1 (its negative), so every bound is a lower bound.
ctypedef int View
# An index into the trail; NOWHERE for what holds at the root.
ctypedef int Position
# Why an event happened: a kind (a propagator's identity, or one of the BY_ values) and 32 bits of data.
ctypedef i64 Reason

cdef enum:
    TRUE = 0
    FALSE = 1
    NOWHERE = -1
    NO_LITERAL = -1
    NO_VIEW = -1
    NO_TAG = -1

cdef enum:
    BY_DECISION = -1
    BY_FACT = -2  # holds in every solution that is still wanted
    BY_PATH = -3  # follows from all the decisions so far
    BY_LITERAL = -4  # data: a true literal
    BY_CLAUSE = -5  # data: the clause
    BY_NOTES = -6  # data: the end of a run of noted atoms
    BY_HOLES = -7  # data: the view, whose bound skipped values that were already removed
    BY_BOUNDS = -8  # data: the literal `x = v`, true because the bounds met
    BY_PASSING = -9  # data: the view, whose bound passed v and so falsified `x = v`

# What a literal says.
cdef enum:
    PLAIN = 0
    AT_LEAST = 1
    EQUAL = 2
    UNEQUAL = 3
    UNUSED = 4

# Each number variable has four lists of watchers: one for each view's bound, and these two.
cdef enum:
    ON_FIXED = 2
    ON_HOLE = 3

# Who may be waiting for a literal to turn true.
cdef enum:
    CLAUSES_WAIT = 1
    PROPAGATORS_WAIT = 2

# Propagators run cheapest first.
cdef enum:
    IMMEDIATE = 0
    CHEAP = 1
    MODERATE = 2
    COSTLY = 3
    PRIORITIES = 4

# `subject >= bound` for a view, or the literal `~subject` when the subject is negative.
cdef struct Atom:
    i64 bound
    int subject

cdef struct Event:
    i64 bound
    i64 old_bound
    Reason reason
    int subject
    Position previous  # the view's last event; for a removed value, its bit in `Store.present`
    int level

cdef struct Meaning:
    i64 value
    View view
    short kind
    short pinned  # something other than learnt clauses refers to it

# A rung of a view's ladder: the literal `view >= bound`.
cdef struct Rung:
    i64 bound
    Lit literal

cdef struct Side:
    Position latest
    Position cursor  # perhaps a later event of the view than any that conflict analysis will yet ask for
    int climbed  # how many rungs are true
    int values  # index into `Store.value_sets`, or -1
    char continuous  # its integers number cells of the real line, and need not become fixed
    char opaque  # its bounds have no literals, so conflict analysis resolves them away

# The literals `x = v` of a variable, which are consecutive.
cdef struct ValueSet:
    i64 first
    Lit first_literal
    int first_bit
    bint observed  # a clause or a propagator reads the literals, so bounds must falsify them

# With a weight, the watcher lowers the gauge at cell `tag` and wakes its propagator only when the gauge falls
# below the alarm in the next cell. Without one it always wakes, and reports any tag in `Propagator.changes`.
cdef struct Watcher:
    i64 weight
    int propagator
    int tag

cdef struct Signal:
    i64 rise
    int channel

cdef struct Cell:
    i64 value
    i64 saved_in

cdef struct SavedCell:
    i64 value
    int index

cdef struct Level:
    Atom decision
    int events
    int saved_cells
    int notes

# `view + offset`
cdef struct Term:
    i64 offset
    View view


cdef inline Reason reason_of(int kind, int data) noexcept:
    return (<i64>data << 32) | <i64><unsigned int>kind


cdef inline int kind_of(Reason reason) noexcept:
    return <int>reason


cdef inline int data_of(Reason reason) noexcept:
    return <int>(reason >> 32)


cdef inline Atom bound_atom(View view, i64 bound) noexcept:
    return Atom(bound, view)


cdef inline Atom literal_atom(Lit literal) noexcept:
    return Atom(0, ~literal)


cdef inline Atom negated(Atom atom) noexcept:
    return Atom(1 - atom.bound, atom.subject ^ 1)


cdef inline int bound_channel(View view) noexcept:
    return (view >> 1) * 4 + (view & 1)


cdef inline int variable_channel(View view, int which) noexcept:
    return (view >> 1) * 4 + which
