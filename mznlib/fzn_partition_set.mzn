predicate fzn_partition_set(array [int] of var set of int: xs, set of int: universe) =
    forall (x in xs) (x subset universe) /\
    forall (member in universe) (sum (x in xs where member in ub(x)) (member in x) = 1);
