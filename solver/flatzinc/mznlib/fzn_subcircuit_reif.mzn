% Nothing is needed here: MiniZinc reifies the body of fzn_subcircuit, and so reaches ours.
