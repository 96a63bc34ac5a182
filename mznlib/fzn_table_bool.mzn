include "fzsolver_natives.mzn";

predicate fzn_table_bool(array [int] of var bool: xs, array [int, int] of bool: tuples) =
    if length(xs) = 0 then
        card(index_set_1of2(tuples)) > 0
    else
        fzsolver_table([bool2int(b) | b in xs], [bool2int(b) | b in tuples])
    endif;
