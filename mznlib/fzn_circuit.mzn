include "fzsolver_natives.mzn";

predicate fzn_circuit(array [int] of var int: xs) =
    fzsolver_circuit(xs, fzsolver_first(index_set(xs)));
