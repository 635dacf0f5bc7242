% gecode
% Items to fit three limits at once: long sums, and little else.
int: n = 24;
% A fixed scramble of two integers, in 0..m-1.
function int: draw(int: a, int: b, int: m) = let { int: t = (a * 7919 + b * 104729 + 17) mod 32749 } in (t * t mod 32749) * (t + 5) mod 30011 mod m;
array[1..n] of var 0..1: take;
var 0..100 * n: cost;
constraint forall(k in 1..3)(sum(i in 1..n)((10 + draw(i, k, 50)) * take[i]) <= 15 * n);
constraint cost = sum(i in 1..n)((20 + draw(i, 9, 60)) * take[i]);
solve :: int_search(take, input_order, indomain_max) maximize cost;
