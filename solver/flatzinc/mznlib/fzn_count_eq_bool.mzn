predicate fzn_count_eq_bool(array[int] of var bool: xs, var bool: value, var int: n);
