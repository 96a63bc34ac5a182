include "fzsolver_natives.mzn";

predicate fzn_cumulative_opt(
    array [int] of var opt int: start,
    array [int] of var int: duration,
    array [int] of var int: resource,
    var int: capacity
) =
    fzsolver_cumulative([fzsolver_start(i) | i in start], duration, resource, [occurs(i) | i in start], capacity);
