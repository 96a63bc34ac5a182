include "experimental/on_restart.mzn";
include "all_different.mzn";
array[1..8] of var 1..8: x;
constraint all_different(x);
predicate keep_most() = basic_lns(forall(i in 1..8)(uniform_on_restart(1, 10) <= 7 -> x[i] = sol(x[i])));
solve :: on_restart("keep_most") :: restart_constant(20) :: int_search(x, input_order, indomain_min)
    minimize sum(i in 1..8)(i * x[i]);
