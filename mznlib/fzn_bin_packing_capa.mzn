include "fzsolver_natives.mzn";

predicate fzn_bin_packing_capa(array [int] of int: capacity, array [int] of var int: bin, array [int] of int: weight) =
    if length(capacity) = 0 then
        length(bin) = 0
    elseif fzsolver_suits_loads(length(capacity), length(bin)) then
        let {
            array [index_set(capacity)] of var 0..max(capacity): load;
        } in
            forall(b in index_set(capacity))(load[b] <= capacity[b])
            /\ fzsolver_bin_packing_load(load, min(index_set(capacity)), bin, weight)
    else
        let {
            % An item that fills what it lacks makes each bin as large as the largest.
            int: largest = max(capacity);
            array [int] of var int: places = array1d(bin) ++ [b | b in index_set(capacity)];
            array [int] of int: heights = array1d(weight) ++ [largest - c | c in capacity];
        } in
            forall(b in bin)(b in index_set(capacity))
            /\ fzsolver_cumulative(places, [1 | h in heights], heights, [true | h in heights], largest)
    endif;
