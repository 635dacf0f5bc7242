% gecode
% A project of tasks with precedences, on three shared resources: cumulative.
include "cumulative.mzn";
int: n = 14;
% A fixed scramble of two integers, in 0..m-1.
function int: draw(int: a, int: b, int: m) = let { int: t = (a * 7919 + b * 104729 + 17) mod 32749 } in (t * t mod 32749) * (t + 5) mod 30011 mod m;
array[1..n] of int: length = [1 + draw(i, 1, 9) | i in 1..n];
array[1..n] of var 0..sum(length): start;
var 0..sum(length): cost;
constraint forall(i, j in 1..n where i < j /\ draw(i, j + 10, 9) = 0)(start[i] + length[i] <= start[j]);
constraint forall(k in 2..4)(cumulative(start, length, [draw(i, k, 7) | i in 1..n], 10));
constraint forall(i in 1..n)(start[i] + length[i] <= cost);
solve :: int_search(start, smallest, indomain_min) minimize cost;
