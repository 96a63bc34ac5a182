% Choose n div 6 of n points as centres, so that the distances to the nearest centre add up to the least.
include "draw.mzn";
int: n;
array[1..n] of var 0..1: centre;
array[1..n, 1..n] of var 0..1: serves;
constraint sum(centre) = n div 6;
constraint forall(p in 1..n)(sum(serves[.., p]) = 1);
constraint forall(c, p in 1..n)(serves[c, p] <= centre[c]);
solve minimize sum(c, p in 1..n)(distance(c, p) * serves[c, p]);
