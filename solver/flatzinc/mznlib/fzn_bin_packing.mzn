include "fzn_bin_packing_load.mzn";

% A variable for each load serves, unless the loads are too large or the bins far too many.
predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  if sum(weight) <= capacity then true
  elseif capacity <= chocorepl_limit /\ forall(x in bin)(has_bounds(x)) /\ ub_array(bin) - lb_array(bin) < 100 * length(bin) then
    let { array[lb_array(bin)..ub_array(bin)] of var 0..capacity: load } in fzn_bin_packing_load(load, bin, weight)
  else
    forall(i in index_set(bin))(sum(j in index_set(bin))(weight[j] * (bin[j] = bin[i])) <= capacity)
  endif;
