% The other files here are what MiniZinc 2.10 writes for these models with mznlib, with and without --fzn-format json.
include "globals.mzn";
array [0..3] of var 0..3: x;
array [1..3] of var 0..3: s;
constraint circuit(x) /\ x[0] = 1 /\ all_different_except_0(s) /\ (x[1] = 2 \/ x[3] = 2);
constraint disjunctive(s, [2, 1, 1]) /\ increasing(s) /\ cumulative(s, [2, 1, 2], [1, 1, 2], 2);
solve :: int_search(x, first_fail, indomain_min) satisfy;
