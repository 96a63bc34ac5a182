include "fzsolver_natives.mzn";

predicate fzn_subcircuit(array [int] of var int: xs) =
    fzsolver_subcircuit(xs, fzsolver_first(index_set(xs)));
