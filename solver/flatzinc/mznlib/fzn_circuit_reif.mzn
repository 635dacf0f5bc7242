% Nothing is needed here: MiniZinc reifies the body of fzn_circuit, and so reaches ours.
