% Five commodities share the arcs of a ring of n nodes with chords, in whole units.
include "draw.mzn";
int: n;
array[1..4] of int: hop = [1, 2, n - 1, n div 3];
array[1..5, 0..n-1, 1..4] of var 0..40: flow;
constraint forall(k in 1..5, v in 0..n-1)(
  sum(h in 1..4)(flow[k, v, h] - flow[k, (v + n - hop[h]) mod n, h])
    = draw(3, k, 15, 30) * ((v = draw(1, k, 0, n - 1)) - (v = draw(2, k, 0, n - 1))));
constraint forall(v in 0..n-1, h in 1..4)(sum(flow[.., v, h]) <= draw(4, 4*v + h, 12, 30));
solve minimize sum(k in 1..5, v in 0..n-1, h in 1..4)(draw(5, 4*v + h, 5, 60) * flow[k, v, h]);
