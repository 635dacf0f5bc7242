% Nothing is needed here: MiniZinc reifies the body of fzn_table_int, and so reaches ours.
