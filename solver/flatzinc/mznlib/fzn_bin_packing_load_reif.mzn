% Nothing is needed here: MiniZinc reifies the body of fzn_bin_packing_load, and so reaches ours.
