% Cutting stock: n widths from rolls of 100, by patterns of three widths and as many more of the first as fit.
include "draw.mzn";
int: n;
array[1..n] of int: width = [draw(1, w, 12, 48) | w in 1..n];
array[1..15*n, 1..n] of int: pieces = array2d(1..15*n, 1..n, [
  let { int: a = 1 + p mod n; int: b = draw(2, p, 1, n); int: c = draw(3, p, 1, n);
        int: extra = (width[a] + width[b] + width[c] <= 100) }
  in (w = b) + extra * (w = c) + (w = a) * ((100 - width[b] - extra * width[c]) div width[a]) | p in 1..15*n, w in 1..n]);
array[1..15*n] of var 0..200: rolls;
constraint forall(w in 1..n)(sum(p in 1..15*n)(pieces[p, w] * rolls[p]) >= draw(4, w, 20, 200));
solve minimize sum(rolls);
