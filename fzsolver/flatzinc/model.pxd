cimport cython


@cython.final
@cython.no_gc
cdef class Ranges:
    cdef readonly tuple pairs
    cdef readonly bint of_floats


@cython.final
@cython.no_gc
cdef class Variable:
    cdef readonly str name
    cdef readonly str kind
    cdef readonly int index
    cdef public Ranges domain
    cdef public bint introduced
    cdef public bint defined
    cdef public bint auxiliary


@cython.final
@cython.no_gc
cdef class Annotation:
    cdef readonly str name
    cdef readonly tuple arguments


@cython.final
@cython.no_gc
cdef class Constraint:
    cdef readonly str name
    cdef readonly tuple arguments
    cdef public Variable defines
    cdef public str consistency
    cdef public bint redundant
    cdef public object offset


cdef class Model:
    cdef public list variables
    cdef public list constraints
    cdef public list outputs
    cdef public dict eliminated
    cdef public list halved
    cdef public list hooks
    cdef public dict notes
    cdef public str goal
    cdef public object objective
    cdef public tuple annotations

    cpdef Variable add_variable(self, str name, str kind, Ranges domain)


cdef Annotation new_annotation(str name, tuple arguments)
cdef Constraint new_constraint(str name, tuple arguments, object offset)
