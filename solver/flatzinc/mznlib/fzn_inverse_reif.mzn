% Nothing is needed here: MiniZinc reifies the body of fzn_inverse, and so reaches ours.
