include "fzsolver_natives.mzn";

function var int: fzsolver_value_count(array [int] of var int: xs) :: promise_total =
    let { var 0..length(xs): n; constraint fzsolver_nvalue(n, xs); } in n;

predicate fzn_nvalue_reif(var int: n, array [int] of var int: xs, var bool: b) = b <-> n = fzsolver_value_count(xs);
