% A literal for each row, which does not depend on the size of the domains.
predicate fzn_table_int_reif(array [int] of var int: xs, array [int, int] of int: tuples, var bool: b) =
    b <-> exists (row in index_set_1of2(tuples)) (
        forall (at in 1..length(xs)) (array1d(xs)[at] = tuples[row, min(index_set_2of2(tuples)) + at - 1])
    );
