include "chocorepl_globals.mzn";

predicate fzn_regular_set(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  chocorepl_regular([x + 1 - min(S) | x in xs], card(S), array1d(d), q0, F);

% MiniZinc declares this older name, and expects its body here.
predicate fzn_regular(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F) =
  fzn_regular_set(xs, Q, S, d, q0, F);
