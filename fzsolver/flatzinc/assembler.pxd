cimport cython

from fzsolver.flatzinc.model cimport Model, Ranges, Variable


@cython.final
cdef class Assembler:
    cdef readonly Model model
    cdef readonly dict names
    cdef dict shared_ranges
    cdef set array_identities
    cdef Py_ssize_t unlisted_elements

    cpdef object lookup(self, str name, bint in_annotation)
    cpdef Ranges span(self, object low, object high)
    cpdef bint declare(
        self, str name, bint is_variable, str kind, Ranges domain, object length, list annotations, object value
    ) except -1
    cdef object define(
        self, str name, bint is_variable, str kind, Ranges domain, object length, list annotations, object value
    )
    cpdef bint constrain(self, str name, tuple arguments, list annotations, object offset) except -1
    cdef Variable new_variable(self, str name, str kind, Ranges domain)
    cdef object coerce(self, str name, bint is_variable, str kind, Ranges domain, object value)
    cdef bint annotate(self, str name, str kind, object value, list annotations) except -1


cpdef str kind_of(object value)
