include "fzsolver_natives.mzn";

predicate fzn_disjunctive_strict_opt(array [int] of var opt int: s, array [int] of var int: d) =
    fzsolver_disjunctive([fzsolver_start(i) | i in s], d, [occurs(i) | i in s], true);
