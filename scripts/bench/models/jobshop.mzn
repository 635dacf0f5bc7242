% chuffed -f
% A job shop: each job visits every machine, in an order of its own.
int: jobs = 12;
int: machines = 10;
% A fixed scramble of two integers, in 0..m-1.
function int: draw(int: a, int: b, int: m) = let { int: t = (a * 7919 + b * 104729 + 17) mod 32749 } in (t * t mod 32749) * (t + 5) mod 30011 mod m;
array[1..jobs, 1..machines] of int: length = array2d(1..jobs, 1..machines, [1 + draw(j, k, 60) | j in 1..jobs, k in 1..machines]);
array[1..jobs, 1..machines] of int: machine =
  array2d(1..jobs, 1..machines, [arg_sort([draw(j + 50, m, 1000) | m in 1..machines])[k] | j in 1..jobs, k in 1..machines]);
array[1..jobs, 1..machines] of var 0..sum(length): start;
var 0..sum(length): cost;
constraint forall(j in 1..jobs, k in 1..machines)(
  start[j, k] + length[j, k] <= if k = machines then cost else start[j, k + 1] endif);
constraint forall(i, j in 1..jobs where i < j, a, b in 1..machines where machine[i, a] = machine[j, b])(
  start[i, a] + length[i, a] <= start[j, b] \/ start[j, b] + length[j, b] <= start[i, a]);
solve :: int_search(array1d(start), smallest, indomain_min) minimize cost;
