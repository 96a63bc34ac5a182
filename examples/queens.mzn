% Eight queens that do not attack each other: q[i] is the row of the queen in column i.
include "globals.mzn";
int: n = 8;
array [1..n] of var 1..n: q;
constraint all_different(q);
constraint all_different([q[i] + i | i in 1..n]);
constraint all_different([q[i] - i | i in 1..n]);
solve :: int_search(q, input_order, indomain_min) satisfy;
