% gecode -a
% All the ways to place n queens.
include "all_different.mzn";
int: n = 12;
array[1..n] of var 1..n: q;
constraint all_different(q);
constraint forall(i, j in 1..n where i < j)(q[i] - q[j] != j - i /\ q[j] - q[i] != j - i);
solve :: int_search(q, first_fail, indomain_min) satisfy;
