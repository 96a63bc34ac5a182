include "fzsolver_natives.mzn";

predicate fzn_maximum_arg_int(array [int] of var int: xs, var int: idx) =
    fzsolver_arg_max(xs, fzsolver_first(index_set(xs)), idx, false);
