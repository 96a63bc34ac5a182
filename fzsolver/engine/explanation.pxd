from fzsolver.engine.engine cimport Engine
from fzsolver.engine.types cimport Position, Reason
from fzsolver.intervals.machine cimport i64

cdef bint explain_event(Engine engine, Position position, i64 needed) except -1
cdef bint explain_conflict(Engine engine) except -1
