include "fzsolver_natives.mzn";

% Given a native regular, MiniZinc 2.10's own reification forbids a symbol outside S, which should only make b false.
predicate fzn_regular_set_reif(
    array [int] of var int: xs,
    int: Q,
    set of int: S,
    array [int, int] of int: d,
    int: q0,
    set of int: F,
    var bool: b
) =
    let {
        array [int] of var int: word = array1d(xs);
        array [0..length(xs)] of var 0..Q: state;
        array [int] of int: steps = [[q, s, if q = 0 then 0 else d[q, s] endif][k] | q in 0..Q, s in S, k in 1..3];
    } in
        state[0] = q0
        /\ forall(k in index_set(word))(
            fzsolver_table([state[k - 1], max(min(S), min(max(S), word[k])), state[k]], steps)
        )
        /\ (b <-> state[length(xs)] in F /\ forall(x in word)(x in S));

% The standard file, which this one replaces, also has this older name.
predicate fzn_regular_reif(
    array [int] of var int: xs,
    int: Q,
    set of int: S,
    array [int, int] of int: d,
    int: q0,
    set of int: F,
    var bool: b
) =
    fzn_regular_set_reif(xs, Q, S, d, q0, F, b);
