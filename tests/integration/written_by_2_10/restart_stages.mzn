include "experimental/on_restart.mzn";
array[1..2] of var 0..9: x;
constraint x[1] + x[2] >= 12 /\ x[1] != 3;
var 1..3: stage;
predicate lower_each() =
    if status() = START then
        stage = 1
    else
        stage = last_val(stage) + (status() = UNSAT) /\
        forall(i in 1..2)((stage = i -> x[i] < sol(x[i])) /\ (stage > i -> x[i] = sol(x[i]))) /\
        (stage = 3 -> complete())
    endif;
solve :: on_restart("lower_each") :: int_search(x, input_order, indomain_max) satisfy;
