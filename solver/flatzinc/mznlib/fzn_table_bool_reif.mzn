% Nothing is needed here: MiniZinc reifies the body of fzn_table_bool, and so reaches ours.
