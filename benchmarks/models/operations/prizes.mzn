% A round trip from point 1 that may skip any of n points, and then forgoes its prize.
include "subcircuit.mzn";
include "draw.mzn";
int: n;
array[1..n] of var 1..n: next;
constraint subcircuit(next) /\ next[1] != 1;
solve minimize sum(a in 1..n)([if a = b then draw(1, a, 20, 260) else distance(a, b) endif | b in 1..n][next[a]]);
