include "fzsolver_natives.mzn";

predicate fzn_count_eq(array [int] of var int: xs, var int: value, var int: n) =
    if is_fixed(value) then fzsolver_count(xs, fix(value), n) else n = sum(i in index_set(xs))(xs[i] = value) endif;
