include "all_different.mzn";
int: n;
var 1..n: x;
var 1..n: y;
constraint all_different([x, y]);
var int: gain = 2 * x + y;
solve maximize gain;
