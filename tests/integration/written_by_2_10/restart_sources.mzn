include "experimental/on_restart.mzn";
var 1..5: x;
var bool: b;
var 0.0..1.0: f;
var set of 1..2: s;
predicate step() =
    if status() = START then
        x = 1 /\ b /\ s = {2} /\ f = 0.75
    else
        x = sol(x) + 1 /\ x > last_val(x) /\ x >= uniform_on_restart(1, 2) /\ (x = 3 -> complete()) /\
        b != sol(b) /\ b != last_val(b) /\ s = sol(s) /\ s = last_val(s) /\
        f >= sol(f) /\ f >= last_val(f) /\ f >= uniform_on_restart(0.0, 0.5)
    endif;
solve :: on_restart("step") satisfy;
