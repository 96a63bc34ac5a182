include "fzsolver_natives.mzn";

predicate fzn_cumulative_opt(
    array [int] of var opt int: s,
    array [int] of var int: d,
    array [int] of var int: r,
    var int: b
) =
    fzsolver_cumulative([fzsolver_start(i) | i in s], d, r, [occurs(i) | i in s], b);
