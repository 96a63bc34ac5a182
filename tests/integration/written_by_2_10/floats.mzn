var 0.0..9.0: x;
var int: up;
var int: down;
var int: nearest;
constraint x * x = 6.25 /\ up = ceil(x) /\ down = floor(x) /\ nearest = round(x);
