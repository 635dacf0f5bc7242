predicate chocorepl_circuit(array[int] of var int: x, int: first);

predicate fzn_circuit(array[int] of var int: x) =
  if length(x) = 0 then true
  elseif length(x) = 1 then false % in MiniZinc no node follows itself
  else chocorepl_circuit(x, min(index_set(x))) endif;
