% Where a circle meets a cubic.
var float: x;
var float: y;
constraint x*x + y*y = 4.0 /\ y = pow(x, 3.0) - 3.0*x;
solve satisfy;
