% FlatZinc keeps neither the first index of an array nor its dimensions, so these take them as
% arguments. Elsewhere in this library, parameters must have the names that MiniZinc 2.10 gives them.

predicate chocorepl_bin_packing_load(
  array[int] of var int: load, int: first, array[int] of var int: bin, array[int] of int: weight
);
predicate chocorepl_bin_packing_load_reif(
  array[int] of var int: load, int: first, array[int] of var int: bin, array[int] of int: weight, var bool: b
);
predicate chocorepl_bin_packing_load_imp(
  array[int] of var int: load, int: first, array[int] of var int: bin, array[int] of int: weight, var bool: b
);

predicate chocorepl_circuit(array[int] of var int: xs, int: first);
predicate chocorepl_circuit_reif(array[int] of var int: xs, int: first, var bool: b);
predicate chocorepl_circuit_imp(array[int] of var int: xs, int: first, var bool: b);

predicate chocorepl_subcircuit(array[int] of var int: xs, int: first);
predicate chocorepl_subcircuit_reif(array[int] of var int: xs, int: first, var bool: b);
predicate chocorepl_subcircuit_imp(array[int] of var int: xs, int: first, var bool: b);

predicate chocorepl_inverse(array[int] of var int: f, int: first_of_f, array[int] of var int: invf, int: first_of_invf);
predicate chocorepl_inverse_reif(
  array[int] of var int: f, int: first_of_f, array[int] of var int: invf, int: first_of_invf, var bool: b
);
predicate chocorepl_inverse_imp(
  array[int] of var int: f, int: first_of_f, array[int] of var int: invf, int: first_of_invf, var bool: b
);

predicate chocorepl_table(array[int] of var int: xs, array[int] of int: tuples);
predicate chocorepl_table_reif(array[int] of var int: xs, array[int] of int: tuples, var bool: b);
predicate chocorepl_table_imp(array[int] of var int: xs, array[int] of int: tuples, var bool: b);

predicate chocorepl_regular(
  array[int] of var int: xs, int: symbols, array[int] of int: transitions, int: start, set of int: finals
);

% The largest value of a variable.
int: chocorepl_limit = 2147483646;
