% chuffed -f
% Three-literal clauses near the threshold, as in a SAT solver's own tests.
int: n = 210;
% A fixed scramble of two integers, in 0..m-1.
function int: draw(int: a, int: b, int: m) = let { int: t = (a * 7919 + b * 104729 + 17) mod 32749 } in (t * t mod 32749) * (t + 5) mod 30011 mod m;
array[1..n] of var bool: b;
constraint forall(c in 1..n * 45 div 10)(exists(k in 1..3)(b[1 + draw(c, k, n)] = (draw(c, k + 3, 2) = 0)));
solve satisfy;
