include "fzsolver_natives.mzn";

predicate fzn_diffn_k(array [int, int] of var int: box_posn, array [int, int] of var int: box_size) =
    let { set of int: axes = index_set_2of2(box_posn); } in
    if card(axes) = 2 then
        fzsolver_diffn(
            col(box_posn, min(axes)), col(box_posn, max(axes)), col(box_size, min(axes)), col(box_size, max(axes)), true
        )
    else
        forall (a, b in index_set_1of2(box_posn) where a < b) (
            exists (axis in axes) (
                box_posn[a, axis] + box_size[a, axis] <= box_posn[b, axis] \/
                box_posn[b, axis] + box_size[b, axis] <= box_posn[a, axis]
            )
        )
    endif;
