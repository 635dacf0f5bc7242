predicate chocorepl_bin_packing_load(array[int] of var int: load, int: first, array[int] of var int: bin, array[int] of int: w);

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: w) =
  if length(load) = 0 then length(bin) = 0
  else chocorepl_bin_packing_load(load, min(index_set(load)), bin, w) endif;
