% Global constraint number k, on arrays that do not start at 1.
include "all_different.mzn";
include "bin_packing.mzn";
include "bin_packing_capa.mzn";
include "bin_packing_load.mzn";
include "circuit.mzn";
include "count.mzn";
include "cumulative.mzn";
include "diffn.mzn";
include "disjunctive.mzn";
include "disjunctive_strict.mzn";
include "global_cardinality_closed.mzn";
include "inverse.mzn";
include "lex_less.mzn";
include "lex_lesseq.mzn";
include "nvalue.mzn";
include "regular.mzn";
include "subcircuit.mzn";
include "table.mzn";
int: k;
array[0..3] of var 0..3: x;
array[int] of var int: front = [x[0], x[1]];
array[int] of var int: back = [x[2], x[3]];
array[int] of var bool: odd = [v mod 2 = 1 | v in x];
array[int] of int: sizes = array1d(0..3, [1, 2, 2, 3]);
constraint
  if k = 1 then circuit(x)
  elseif k = 2 then subcircuit(x)
  elseif k = 3 then inverse(array1d(2..3, front), array1d(0..1, back))
  elseif k = 4 then bin_packing_load(array1d(0..1, back), front, [1, 2])
  elseif k = 5 then bin_packing(4, x, sizes) /\ bin_packing_capa(array1d(0..2, [4, 2, 5]), x, sizes)
  elseif k = 6 then all_different(front) :: domain /\ all_different(back) :: bounds /\ nvalue(3, x)
  elseif k = 7 then table(front, [|0, 1|2, 2|3, 0|]) /\ table([odd[3], odd[4]], [|true, false|false, false|])
  elseif k = 8 then regular(x, 2, 3, [|1, 2, 0|2, 0, 1|], 1, {2})
  elseif k = 9 then global_cardinality_closed(x, [0, 2, 3], [0, 1, 1], [2, 2, 2]) /\ count(x, x[0], x[1])
  elseif k = 10 then lex_less(front, back) /\ lex_lesseq([odd[3], odd[4]], [odd[1], odd[2]])
  elseif k = 11 then cumulative(x, sizes, sizes, 4) /\ disjunctive(front, [2, x[2]])
  elseif k = 12 then diffn(front, back, [2, 1], [1, 3]) /\ disjunctive_strict(front, [x[3], 0])
  else max(x) - min(x) = 2 <-> (odd[1] \/ not odd[2] \/ all_different(x))
  endif;
solve satisfy;
