include "fzsolver_natives.mzn";

predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
    fzsolver_inverse(f, fzsolver_first(index_set(f)), invf, fzsolver_first(index_set(invf)));
