% MiniZinc 2.6 simplifies a native bool_clause_reif wrongly and can lose a contradiction, so it goes by another name.
predicate fzsolver_clause_reif(array [int] of var bool: xs, array [int] of var bool: ys, var bool: b);
predicate bool_clause_reif(array [int] of var bool: xs, array [int] of var bool: ys, var bool: b) =
    fzsolver_clause_reif(xs, ys, b);

predicate array_int_maximum(var int: m, array [int] of var int: xs);
predicate array_int_minimum(var int: m, array [int] of var int: xs);
predicate array_float_maximum(var float: m, array [int] of var float: xs);
predicate array_float_minimum(var float: m, array [int] of var float: xs);

% MiniZinc cannot reify a predicate that has no body, unless it finds these.
predicate fzsolver_clause_reif_reif(
    array [int] of var bool: xs,
    array [int] of var bool: ys,
    var bool: b,
    var bool: r
) =
    r <-> (b <-> bool_clause(xs, ys));
predicate array_int_maximum_reif(var int: m, array [int] of var int: xs, var bool: r) = r <-> m = max(xs);
predicate array_int_minimum_reif(var int: m, array [int] of var int: xs, var bool: r) = r <-> m = min(xs);
predicate array_float_maximum_reif(var float: m, array [int] of var float: xs, var bool: r) = r <-> m = max(xs);
predicate array_float_minimum_reif(var float: m, array [int] of var float: xs, var bool: r) = r <-> m = min(xs);
