include "fzsolver_natives.mzn";

predicate fzn_disjunctive_strict_opt(array [int] of var opt int: start, array [int] of var int: duration) =
    fzsolver_disjunctive([fzsolver_start(i) | i in start], duration, [occurs(i) | i in start], true);
