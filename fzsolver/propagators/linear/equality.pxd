from fzsolver.engine.store cimport Store
from fzsolver.engine.types cimport Lit, Term

cdef bint refute_if_apart(Store store, Lit condition, Term first, Term second) except -1
cdef bint make_equal(Store store, Lit condition, Term first, Term second) except -1
