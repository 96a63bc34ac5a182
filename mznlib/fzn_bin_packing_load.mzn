include "fzsolver_natives.mzn";

predicate fzn_bin_packing_load(array [int] of var int: load, array [int] of var int: bin, array [int] of int: weight) =
    fzsolver_bin_packing_load(load, fzsolver_first(index_set(load)), bin, weight);
