% chuffed -f
% The fewest colours for a graph: disequalities, and a proof that needs learning.
int: n = 42;
% A fixed scramble of two integers, in 0..m-1.
function int: draw(int: a, int: b, int: m) = let { int: t = (a * 7919 + b * 104729 + 17) mod 32749 } in (t * t mod 32749) * (t + 5) mod 30011 mod m;
array[1..n] of var 1..n: colour;
var 1..n: cost;
constraint forall(i, j in 1..n where i < j /\ draw(i, j, 100) < 40)(colour[i] != colour[j]);
constraint forall(i in 1..n)(colour[i] <= cost /\ colour[i] <= i);
solve :: int_search(colour, first_fail, indomain_min) minimize cost;
