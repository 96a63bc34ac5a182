include "fzsolver_natives.mzn";

predicate fzn_subcircuit(array [int] of var int: x) =
    fzsolver_subcircuit(x, fzsolver_first(index_set(x)));
