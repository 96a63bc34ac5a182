include "fzn_nvalue_reif.mzn";

predicate fzn_all_different_int_reif(array [int] of var int: xs, var bool: b) =
    if length(xs) > 60 then
        b <-> fzsolver_value_count(xs) = length(xs)
    else
        b <-> forall (i, j in index_set(xs) where i < j) (xs[i] != xs[j])
    endif;
