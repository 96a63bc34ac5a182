cimport cython
from libcpp.vector cimport vector

from fzsolver.engine.engine cimport Engine
from fzsolver.engine.exact cimport Exact
from fzsolver.engine.propagator cimport Propagator
from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Lit, View
from fzsolver.flatzinc.model cimport Constraint, Model, Ranges, Variable
from fzsolver.intervals.machine cimport i64

# How a model's variable appears in the engine: as `view + offset`, as a literal, or both.
cdef struct Image:
    i64 offset
    View view
    Lit literal


@cython.final
cdef class Builder:
    cdef readonly Model model
    # How many of its variables came before posting, which adds some
    cdef readonly int given_count
    cdef readonly object options
    cdef readonly Engine engine
    cdef readonly Store store
    cdef readonly Exact exact
    # The constraint that is being posted
    cdef public Constraint constraint
    # State that one family of constraints keeps between its postings, under a key of its own
    cdef readonly dict shared
    # Called, in order, once every constraint is posted
    cdef readonly list finishers
    # For each constraint on an auxiliary variable: itself, and the range of its propagators' identities
    cdef readonly list posted
    # The float part of the model, or None
    cdef public object reals
    # Literals under each of which some constraint on huge domains is linear
    cdef readonly list case_splits
    cdef readonly dict boolean_sources
    cdef vector[Image] images
    cdef vector[Lit] scratch
    cdef dict constant_views
    cdef dict plain_views
    cdef dict sparse_literals
    cdef dict sparse_domains
    cdef i64 value_budget

    cdef Image* image(self, Variable variable) except NULL
    cpdef bint is_placed(self, Variable variable) except -1
    cpdef bint is_binary(self, object operand) except -1
    cpdef bint place_term(self, Variable variable, View view, i64 offset) except -1
    cpdef bint place_literal(self, Variable variable, Lit literal) except -1
    cpdef Lit literal(self, object operand) except -1
    cpdef list literals(self, tuple operands)
    cdef Image* placed(self, Variable variable) except NULL
    cpdef tuple term(self, object operand)
    cpdef View view(self, object operand) except -1
    cpdef object lower(self, object operand)
    cpdef object upper(self, object operand)
    cpdef bint is_wide(self, object operand) except -1
    cpdef bint contains(self, object operand, object value) except -1
    cpdef Lit at_least(self, object operand, object value) except -1
    cpdef Lit equals(self, object operand, object value) except -1
    cpdef Lit view_equals(self, View view, object value) except -1
    cpdef bint encode_values(self, View view, i64 widest) except -1
    cpdef bint restrict(self, object operand, Ranges domain) except -1
    cdef bint restrict_view(self, View view, Ranges domain) except -1
    cpdef bint clause(self, list literals) except -1
    cpdef bint implies(self, Lit condition, Lit literal) except -1
    cpdef bint add(self, Propagator propagator) except -1
    cpdef bint require(self, bint consistent) except -1
