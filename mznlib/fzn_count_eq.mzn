include "fzsolver_natives.mzn";

predicate fzn_count_eq(array [int] of var int: x, var int: y, var int: c) =
    if is_fixed(y) then fzsolver_count(x, fix(y), c) else c = sum(i in index_set(x))(x[i] = y) endif;
