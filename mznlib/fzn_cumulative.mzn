include "fzsolver_natives.mzn";

predicate fzn_cumulative(array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: b) =
    fzsolver_cumulative(s, d, r, [true | i in index_set(s)], b);
