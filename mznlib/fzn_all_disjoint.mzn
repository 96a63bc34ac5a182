% Member by member, where the standard library goes pair by pair.
predicate fzn_all_disjoint(array [int] of var set of int: xs) =
    forall (member in array_union([ub(x) | x in xs])) (sum (x in xs where member in ub(x)) (member in x) <= 1);
