predicate chocorepl_regular(array[int] of var int: x, int: symbols, array[int] of int: transitions, int: start, set of int: finals);

predicate fzn_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  chocorepl_regular(x, S, array1d(d), q0, F);
