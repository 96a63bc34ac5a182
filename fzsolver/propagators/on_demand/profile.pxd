from fzsolver.intervals.machine cimport i64

# So much of the resource, from `begin` until just before `end`
cdef struct Part:
    i64 begin
    i64 end
    i64 load
