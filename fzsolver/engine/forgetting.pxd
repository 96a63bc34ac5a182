from fzsolver.engine.clauses cimport Clauses

cdef bint forget_clauses(Clauses clauses, double share) except -1
cdef bint forget_literals(Clauses clauses) except -1
