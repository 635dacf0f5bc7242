include "fzn_bin_packing_load.mzn";

predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  let { int: largest = min(sum(weight), max([0] ++ array1d(capacity))) } in
  if largest <= chocorepl_limit then
    let { array[index_set(capacity)] of var 0..largest: load } in
    forall(k in index_set(capacity))(load[k] <= capacity[k]) /\ fzn_bin_packing_load(load, bin, weight)
  else
    forall(x in bin)(x in index_set(capacity)) /\
    forall(k in index_set(capacity))(sum(i in index_set(bin))(weight[i] * (bin[i] = k)) <= capacity[k])
  endif;
