predicate fzn_count_eq_bool_reif(array[int] of var bool: xs, var bool: value, var int: n, var bool: b);
predicate fzn_count_eq_bool_imp(array[int] of var bool: xs, var bool: value, var int: n, var bool: b);
