% gecode
% The shortest tour of points on a grid: circuit and element.
include "circuit.mzn";
int: n = 17;
% A fixed scramble of two integers, in 0..m-1.
function int: draw(int: a, int: b, int: m) = let { int: t = (a * 7919 + b * 104729 + 17) mod 32749 } in (t * t mod 32749) * (t + 5) mod 30011 mod m;
array[1..n] of var 1..n: next;
var 0..200 * n: cost;
constraint circuit(next);
constraint cost = sum(i in 1..n)([abs(draw(i, 1, 100) - draw(j, 1, 100)) + abs(draw(i, 2, 100) - draw(j, 2, 100)) | j in 1..n][next[i]]);
solve :: int_search(next, input_order, indomain_min) minimize cost;
