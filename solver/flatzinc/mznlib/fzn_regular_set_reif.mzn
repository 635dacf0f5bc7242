include "chocorepl_globals.mzn";

% A larger automaton reads any word, and then b. Its further symbols are one for all that are not
% in S, one for false and one for true; its further states are for a rejected word and for the end.
predicate fzn_regular_set_reif(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: b
) =
  let {
    int: other = card(S) + 1;
    int: rejected = Q + 1;
    int: done = Q + 2;
    array[int] of var int: word = [
      if has_bounds(x) /\ min(S) <= lb(x) /\ ub(x) <= max(S) then x + 1 - min(S)
      else max(min(max(x, min(S)), max(S) + 1) + 1 - min(S), other * (x < min(S))) endif
    | x in xs];
    array[int] of int: transitions = [
      if q = done then 0
      elseif s > other then if (q in F) = (s = other + 2) then done else 0 endif
      elseif q = rejected \/ s = other then rejected
      elseif d[q, s - 1 + min(S)] = 0 then rejected
      else d[q, s - 1 + min(S)] endif
    | q in 1..done, s in 1..other + 2];
  } in chocorepl_regular(word ++ [other + 1 + b], other + 2, transitions, q0, {done});
