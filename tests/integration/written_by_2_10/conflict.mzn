array[1..4] of var 1..6: x;
constraint :: "spaced" forall(i in 1..3)(x[i] + 2 <= x[i + 1]);
constraint x[1] * x[2] != 3;
