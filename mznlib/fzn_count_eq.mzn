include "fzsolver_natives.mzn";

predicate fzn_count_eq(array [int] of var int: xs, var int: value, var int: n) =
    if is_fixed(value) then fzsolver_count(xs, fix(value), n) else fzsolver_count_variable(xs, value, n) endif;
