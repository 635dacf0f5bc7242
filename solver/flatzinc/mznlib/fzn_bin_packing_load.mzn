include "chocorepl_globals.mzn";

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
  if length(load) = 0 then length(bin) = 0
  elseif forall(w in weight)(w <= chocorepl_limit) then chocorepl_bin_packing_load(load, min(index_set(load)), bin, weight)
  else
    forall(x in bin)(x in index_set(load)) /\
    forall(k in index_set(load))(load[k] = sum(i in index_set(bin))(weight[i] * (bin[i] = k)))
  endif;
