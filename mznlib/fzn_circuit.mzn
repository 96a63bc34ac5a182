include "fzsolver_natives.mzn";

predicate fzn_circuit(array [int] of var int: x) =
    fzsolver_circuit(x, fzsolver_first(index_set(x)));
