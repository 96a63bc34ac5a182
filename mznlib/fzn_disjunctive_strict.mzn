include "fzsolver_natives.mzn";

predicate fzn_disjunctive_strict(array [int] of var int: s, array [int] of var int: d) =
    fzsolver_disjunctive(s, d, [true | i in index_set(s)], true);
