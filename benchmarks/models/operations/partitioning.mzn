% Set partitioning: n trips, each in exactly one of 12n duties. A duty of one trip is dear.
include "draw.mzn";
int: n;
array[1..12*n] of set of int: duty = [
  if d <= n then {d} else {1 + (d + draw(1, 7*d + k, 0, n div 3)) mod n | k in 1..draw(2, d, 2, 6)} endif | d in 1..12*n];
array[1..12*n] of var bool: run;
constraint forall(t in 1..n)(sum(d in 1..12*n where t in duty[d])(run[d]) = 1);
solve minimize sum(d in 1..12*n)((300 + card(duty[d]) * draw(3, d, 40, 120)) * run[d]);
