include "chocorepl_globals.mzn";

predicate fzn_circuit(array[int] of var int: xs) =
  if length(xs) = 0 then true
  elseif length(xs) = 1 then false % in MiniZinc no node follows itself
  else chocorepl_circuit(xs, min(index_set(xs))) endif;
