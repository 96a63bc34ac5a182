include "fzsolver_natives.mzn";

function bool: fzsolver_has_few_bins(array [int] of var int: bin) =
    if forall(b in bin)(has_bounds(b)) then
        fzsolver_suits_loads(ub_array(bin) - lb_array(bin) + 1, length(bin))
    else
        false
    endif;

predicate fzn_bin_packing(int: capacity, array [int] of var int: bin, array [int] of int: weight) =
    if length(bin) = 0 then
        true
    elseif fzsolver_has_few_bins(bin) then
        let {
            array [lb_array(bin)..ub_array(bin)] of var 0..capacity: load;
        } in fzsolver_bin_packing_load(load, lb_array(bin), bin, weight)
    else
        fzsolver_cumulative(bin, [1 | b in bin], weight, [true | b in bin], capacity)
    endif;
