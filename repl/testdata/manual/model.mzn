include "alldifferent.mzn";
int: n;
array[1..n] of var 1..n: x;
constraint alldifferent(x);
solve satisfy;
