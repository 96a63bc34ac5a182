% The global constraints that fzsolver takes whole. FlatZinc arrays start at 1, so `first` gives the first index.
predicate fzsolver_all_different_except(array [int] of var int: x, set of int: exceptions);
predicate fzsolver_cumulative(
    array [int] of var int: s,
    array [int] of var int: d,
    array [int] of var int: r,
    array [int] of var bool: present,
    var int: b
);
predicate fzsolver_disjunctive(
    array [int] of var int: s,
    array [int] of var int: d,
    array [int] of var bool: present,
    bool: strict
);
predicate fzsolver_diffn(
    array [int] of var int: x,
    array [int] of var int: y,
    array [int] of var int: dx,
    array [int] of var int: dy,
    bool: strict
);
predicate fzsolver_circuit(array [int] of var int: x, int: first);
predicate fzsolver_subcircuit(array [int] of var int: x, int: first);
predicate fzsolver_inverse(array [int] of var int: f, int: f_first, array [int] of var int: g, int: g_first);
predicate fzsolver_table(array [int] of var int: x, array [int] of int: cells);
predicate fzsolver_regular(
    array [int] of var int: x,
    set of int: symbols,
    array [int] of int: moves,
    int: start,
    set of int: accepting
);
predicate fzsolver_lex(array [int] of var int: x, array [int] of var int: y, bool: strict);
predicate fzsolver_value_precede(int: s, int: t, array [int] of var int: x);
predicate fzsolver_value_precede_chain(array [int] of int: chain, array [int] of var int: x);
predicate fzsolver_mdd(
    array [int] of var int: x,
    array [int] of int: from,
    array [int] of set of int: label,
    array [int] of int: to
);
predicate fzsolver_arg_max(array [int] of var int: x, int: first, var int: i, bool: least);
predicate fzsolver_nvalue(var int: n, array [int] of var int: x);
predicate fzsolver_count_variable(array [int] of var int: x, var int: y, var int: c);
predicate fzsolver_count(array [int] of var int: x, int: y, var int: c);
predicate fzsolver_cardinality(array [int] of var int: x, array [int] of int: cover, array [int] of var int: counts);
predicate fzsolver_cardinality_between(
    array [int] of var int: x,
    array [int] of int: cover,
    array [int] of int: lows,
    array [int] of int: highs
);
predicate fzsolver_bin_packing_load(
    array [int] of var int: load,
    int: first,
    array [int] of var int: bin,
    array [int] of int: w
);

function int: fzsolver_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;

% deopt is undefined on a literal <>, and an absent task's start does not matter.
function var int: fzsolver_start(var opt int: s) =
    if is_fixed(absent(s)) then if fix(absent(s)) then 0 else deopt(s) endif else deopt(s) endif;

% A load for each bin takes a literal for each item in each bin. Otherwise the bins are the times of a cumulative.
function bool: fzsolver_suits_loads(int: bins, int: items) = bins <= 10 * items + 100 /\ bins * items <= 250000;

% The standard library has no reified arg_max of its own.
function var int: fzsolver_best_place(array [int] of var int: x, bool: least) :: promise_total =
    let { var 1..length(x): i; constraint fzsolver_arg_max(x, 1, i, least); } in i;
predicate fzsolver_arg_max_reif(array [int] of var int: x, int: first, var int: i, bool: least, var bool: b) =
    if length(x) = 0 then not b else b <-> i = first - 1 + fzsolver_best_place(x, least) endif;
