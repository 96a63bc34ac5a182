include "experimental/assume.mzn";
var 1..5: x;
var 1..5: y;
var bool: ordered = x < y;
var bool: high = x > 3;
var bool: not_two = y != 2;
var bool: low = y < 4;
constraint assume([ordered, high, not_two, low]);
