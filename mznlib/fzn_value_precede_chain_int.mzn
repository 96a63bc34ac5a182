include "fzsolver_natives.mzn";
include "seq_precede_chain.mzn";

predicate fzn_value_precede_chain_int(array [int] of int: order, array [int] of var int: xs) =
    if length(order) < 2 \/ length(xs) = 0 then
        true
    elseif array1d(order) = [i | i in 1..length(order)] /\ forall(x in xs)(has_bounds(x)) then
        if ub_array(xs) = length(order) then seq_precede_chain(xs) else fzsolver_value_precede_chain(order, xs) endif
    else
        fzsolver_value_precede_chain(order, xs)
    endif;
