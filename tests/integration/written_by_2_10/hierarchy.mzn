include "experimental.mzn";
var 1..5: x;
var 1..5: y;
var 0.0..9.0: f;
constraint x + y >= 6 /\ f <= y / 2;
solve :: goal_hierarchy([min_goal(x + y), sat_goal(x > y), int_max_goal(y), max_goal(f)]) satisfy;
