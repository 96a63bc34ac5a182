include "fzsolver_natives.mzn";

predicate fzn_nvalue(var int: n, array [int] of var int: xs) = fzsolver_nvalue(n, xs);
