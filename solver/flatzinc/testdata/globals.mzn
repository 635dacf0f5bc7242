% Each global constraint that the library overrides, in some context, on arrays that do not start at 1.
% A case is followed by the FlatZinc constraint that it must come to, if there is one.
include "all_different.mzn";
include "bin_packing.mzn";
include "bin_packing_capa.mzn";
include "bin_packing_load.mzn";
include "circuit.mzn";
include "count.mzn";
include "cumulative.mzn";
include "cumulative_opt.mzn";
include "diffn.mzn";
include "disjunctive.mzn";
include "disjunctive_strict.mzn";
include "global_cardinality.mzn";
include "global_cardinality_closed.mzn";
include "inverse.mzn";
include "lex_less.mzn";
include "lex_lesseq.mzn";
include "nvalue.mzn";
include "regular.mzn";
include "regular_regexp.mzn";
include "subcircuit.mzn";
include "table.mzn";

int: number;
string: context;
array[0..3] of var 0..3: x;
var 1..cases: chosen;
array[1..cases] of var bool: truth;

array[int] of var int: front = [x[0], x[1]];
array[int] of var int: back = [x[2], x[3]];
array[int] of int: sizes = array1d(0..3, [1, 2, 2, 3]);
% The WebAssembly build of 2.8 miscomputes past 32 bits.
int: unit = if mzn_compiler_version() div 1000 = 28 then 1000 else 1000000000 endif;
array[int] of int: huge = array1d(0..3, [unit * s | s in sizes]);
function array[int] of var bool: odd(array[int] of var int: values) = [v mod 2 = 1 | v in values];

int: cases = 33;
predicate holds(int: k) =
  if k = 1 then circuit(x) % chocorepl_circuit
  elseif k = 2 then subcircuit(x) % chocorepl_subcircuit
  elseif k = 3 then inverse(array1d(2..3, front), array1d(0..1, back)) % chocorepl_inverse
  elseif k = 4 then bin_packing_load(array1d(0..1, back), front, [1, 2]) % chocorepl_bin_packing_load
  elseif k = 5 then bin_packing(4, x, sizes) % chocorepl_bin_packing_load
  elseif k = 6 then bin_packing_capa(array1d(0..2, [4, 2, 5]), x, sizes) % chocorepl_bin_packing_load
  elseif k = 7 then bin_packing(4 * unit, x, huge) %
  elseif k = 8 then bin_packing_capa(array1d(0..2, [4 * unit, 2, 5 * unit]), x, huge) %
  elseif k = 9 then all_different(x) :: domain % fzn_all_different_int
  elseif k = 10 then nvalue(x[0], x) % fzn_nvalue
  elseif k = 11 then table(front, [|0, 1|2, 2|3, 0|]) % chocorepl_table
  elseif k = 12 then table(odd(back), [|true, false|false, false|]) % chocorepl_table
  elseif k = 13 then regular(array1d(x), 2, 2, [|1, 2|0, 1|], 1, {2}) % chocorepl_regular
  elseif k = 14 then regular([x[0]], 1, 1, [|1|], 1, {1}) % chocorepl_regular
  elseif k = 15 then regular(x, 2, 0..1, array2d(1..2, 0..1, [1, 2, 1, 0]), 1, {2}) % chocorepl_regular
  elseif k = 16 then regular(back, 2, 2..3, array2d(1..2, 2..3, [1, 2, 2, 1]), 1, {2}) % chocorepl_regular
  elseif k = 17 then regular([x[0] + 1, x[1] + 1, x[2] + 1], "1* [2 3] 4*") % chocorepl_regular
  elseif k = 18 then global_cardinality(x, [0, 2], back) % fzn_global_cardinality
  elseif k = 19 then global_cardinality(x, [0, 2], [0, 1], [2, 2]) % fzn_global_cardinality
  elseif k = 20 then global_cardinality_closed(x, [0, 2, 3], [0, 1, 1], [2, 2, 2]) % fzn_global_cardinality
  elseif k = 21 then count(x, x[0], x[1]) % fzn_count_eq
  elseif k = 22 then count_eq(odd(x), x[0] > 1, x[1]) % fzn_count_eq
  elseif k = 23 then lex_less(front, back) % fzn_lex_less_int
  elseif k = 24 then lex_lesseq(front, [x[2], x[3], 0]) % fzn_lex_lesseq_int
  elseif k = 25 then lex_less(odd(front), odd(back)) % fzn_lex_less_bool
  elseif k = 26 then lex_lesseq(odd(front), odd(back)) % fzn_lex_lesseq_bool
  elseif k = 27 then cumulative(x, sizes, sizes, 5) % fzn_cumulative
  elseif k = 28 then cumulative(x, sizes, huge, 5 * unit) % fzn_cumulative
  elseif k = 29 then cumulative([x[0], x[1], if x[3] > 1 then x[2] else <> endif], [2, 2, 2], [1, 1, 2], 2) % fzn_cumulative
  elseif k = 30 then disjunctive(front, [2, x[2]]) % fzn_disjunctive
  elseif k = 31 then disjunctive_strict(front, [x[3], 0]) % fzn_disjunctive_strict
  elseif k = 32 then diffn(front, back, [2, 1], [1, 3]) % fzn_diffn
  else max(x) - min(x) = 2 \/ x[0] < x[1] /\ x[2] + x[3] in {1, 4} % array_int_maximum
  endif;

constraint
  if context = "plain" then holds(number)
  elseif context = "negated" then not holds(number)
  elseif context = "implied" then forall(k in 1..cases)(chosen = k -> holds(k))
  elseif context = "denied" then forall(k in 1..cases)(chosen = k -> not holds(k))
  else forall(k in 1..cases)(truth[k] <-> holds(k)) /\ truth[chosen]
  endif;
constraint context = "reified" \/ not exists(truth);
constraint number = 0 \/ chosen = number;
solve satisfy;
