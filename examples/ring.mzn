% A half ring, less the points from which (12, 0) is seen too steeply. Its solutions form a continuum.
var -50.0..50.0: x;
var 0.0..50.0: y;
constraint 20.0 <= sqrt(x*x + y*y) /\ sqrt(x*x + y*y) <= 50.0;
constraint 12.0*y / sqrt(pow(x - 12.0, 2.0) + y*y) <= 10.0;
solve satisfy;
