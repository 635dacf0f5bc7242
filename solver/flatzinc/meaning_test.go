package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// datum is the value of an argument: an integer, a sorted set, or a list.
type datum struct {
	n    int
	set  []int
	list []datum
}

func (d datum) ints() (ints []int) {
	for _, e := range d.list {
		ints = append(ints, e.n)
	}
	return ints
}

func (d datum) count(n int) (count int) {
	for _, e := range d.list {
		if e.n == n {
			count++
		}
	}
	return count
}

// at returns the element at an index counted from first.
func (d datum) at(index, first int) (e datum, ok bool) {
	if i := index - first; i >= 0 && i < len(d.list) {
		return d.list[i], true
	}
	return e, false
}

type meaning = func(a []datum) bool

func dot(a []datum) (sum int) {
	for i, c := range a[0].list {
		sum += c.n * a[1].list[i].n
	}
	return sum
}

func isPower(a []datum) bool {
	result, exponent := 1, max(a[1].n, -a[1].n)
	for range min(exponent, 64+exponent%2) {
		result = arith.Mul(result, a[0].n)
	}
	if a[1].n < 0 {
		return result != 0 && 1/result == a[2].n
	}
	return result == a[2].n
}

func isElement(a []datum) bool {
	e, ok := a[1].at(a[0].n, 1)
	return ok && e.n == a[2].n && slices.Equal(e.set, a[2].set)
}

// forAllValues tests the memberships of each value in the sets.
func forAllValues(test func(in []bool) bool) meaning {
	return func(a []datum) bool {
		for _, v := range slices.Concat(a[0].set, a[1].set, a[len(a)-1].set) {
			in := make([]bool, len(a))
			for i, d := range a {
				in[i] = slices.Contains(d.set, v)
			}
			if !test(in) {
				return false
			}
		}
		return true
	}
}

func forAllPairs(n int, test func(i, j int) bool) bool {
	for i := range n {
		for j := range i {
			if !test(i, j) {
				return false
			}
		}
	}
	return true
}

func apart(starts, lengths datum, i, j int) bool {
	s, d := starts.ints(), lengths.ints()
	return s[i]+d[i] <= s[j] || s[j]+d[j] <= s[i]
}

func distinctValues(d datum) int { return len(slices.Compact(slices.Sorted(slices.Values(d.ints())))) }

func isTour(a []datum, whole bool) bool {
	next, first := a[0].ints(), a[1].n
	var on []int
	for i, v := range next {
		if v < first || v >= first+len(next) {
			return false
		} else if whole || v != first+i {
			on = append(on, i)
		}
	}
	var visited []int
	for range on {
		visited = append(visited, next[append(on[:1:1], visited...)[len(visited)]]-first)
	}
	slices.Sort(visited)
	return slices.Equal(visited, on)
}

func isCumulative(a []datum) bool {
	for _, time := range a[0].ints() {
		use := 0
		for i, s := range a[0].list {
			if s.n <= time && time < s.n+a[1].list[i].n {
				use += a[2].list[i].n
			}
		}
		if use > a[3].n {
			return false
		}
	}
	return true
}

func isAccepted(a []datum) bool {
	state, symbols := a[3].n, a[1].n
	for _, s := range a[0].ints() {
		if state == 0 || s < 1 || s > symbols {
			return false
		}
		state = a[2].list[(state-1)*symbols+s-1].n
	}
	return slices.Contains(a[4].set, state)
}

func isInverse(a []datum) bool {
	for i, x := range a[0].list {
		if y, ok := a[2].at(x.n, a[3].n); !ok || y.n != i+a[1].n {
			return false
		}
	}
	return true
}

func isPacking(a []datum) bool {
	loads := make([]int, len(a[0].list))
	for i, bin := range a[2].ints() {
		if _, ok := a[0].at(bin, a[1].n); !ok {
			return false
		}
		loads[bin-a[1].n] += a[3].list[i].n
	}
	return slices.Equal(loads, a[0].ints())
}

// meanings states each builtin anew, from the FlatZinc specification.
func meanings() map[string]meaning {
	shared := []struct {
		names []string
		holds meaning
	}{
		{[]string{"int_eq", "bool_eq", "bool2int"}, func(a []datum) bool { return a[0].n == a[1].n }},
		{[]string{"int_ne", "bool_ne", "bool_not", "bool_xor"}, func(a []datum) bool { return a[0].n != a[1].n }},
		{[]string{"int_le", "bool_le"}, func(a []datum) bool { return a[0].n <= a[1].n }},
		{[]string{"int_lt", "bool_lt"}, func(a []datum) bool { return a[0].n < a[1].n }},
		{[]string{"int_lin_eq", "bool_lin_eq"}, func(a []datum) bool { return dot(a) == a[2].n }},
		{[]string{"int_lin_ne", "bool_lin_ne"}, func(a []datum) bool { return dot(a) != a[2].n }},
		{[]string{"int_lin_le", "bool_lin_le"}, func(a []datum) bool { return dot(a) <= a[2].n }},
		{[]string{"int_pow", "int_pow_fixed"}, isPower},
		{[]string{"array_int_element", "array_bool_element", "array_set_element"}, isElement},
		{[]string{"array_var_int_element", "array_var_bool_element", "array_var_set_element"}, isElement},
		{[]string{"array_var_int_element_nonshifted", "array_var_bool_element_nonshifted", "array_var_set_element_nonshifted"}, isElement},
		{[]string{"fzn_count_eq", "fzn_count_eq_bool"}, func(a []datum) bool { return a[0].count(a[1].n) == a[2].n }},
		{[]string{"fzn_lex_less_int", "fzn_lex_less_bool"}, func(a []datum) bool { return slices.Compare(a[0].ints(), a[1].ints()) < 0 }},
		{[]string{"fzn_lex_lesseq_int", "fzn_lex_lesseq_bool"}, func(a []datum) bool { return slices.Compare(a[0].ints(), a[1].ints()) <= 0 }},
	}
	all := map[string]meaning{
		"int_ge":            func(a []datum) bool { return a[0].n >= a[1].n },
		"int_gt":            func(a []datum) bool { return a[0].n > a[1].n },
		"int_plus":          func(a []datum) bool { return a[0].n+a[1].n == a[2].n },
		"int_abs":           func(a []datum) bool { return max(a[0].n, -a[0].n) == a[1].n },
		"int_times":         func(a []datum) bool { return a[0].n*a[1].n == a[2].n },
		"int_div":           func(a []datum) bool { return a[1].n != 0 && a[0].n/a[1].n == a[2].n },
		"int_mod":           func(a []datum) bool { return a[1].n != 0 && a[0].n%a[1].n == a[2].n },
		"int_max":           func(a []datum) bool { return max(a[0].n, a[1].n) == a[2].n },
		"int_min":           func(a []datum) bool { return min(a[0].n, a[1].n) == a[2].n },
		"array_int_maximum": func(a []datum) bool { return a[0].n == slices.Max(a[1].ints()) },
		"array_int_minimum": func(a []datum) bool { return a[0].n == slices.Min(a[1].ints()) },

		"bool_and":       func(a []datum) bool { return a[0].n+a[1].n == 2 },
		"bool_or":        func(a []datum) bool { return a[0].n+a[1].n > 0 },
		"array_bool_and": func(a []datum) bool { return a[0].count(0) == 0 },
		"array_bool_or":  func(a []datum) bool { return a[0].count(1) > 0 },
		"array_bool_xor": func(a []datum) bool { return a[0].count(1)%2 == 1 },
		"bool_clause":    func(a []datum) bool { return a[0].count(1)+a[1].count(0) > 0 },

		"set_in":        func(a []datum) bool { return slices.Contains(a[1].set, a[0].n) },
		"set_card":      func(a []datum) bool { return len(a[0].set) == a[1].n },
		"set_eq":        func(a []datum) bool { return slices.Equal(a[0].set, a[1].set) },
		"set_ne":        func(a []datum) bool { return !slices.Equal(a[0].set, a[1].set) },
		"set_le":        func(a []datum) bool { return slices.Compare(a[0].set, a[1].set) <= 0 },
		"set_lt":        func(a []datum) bool { return slices.Compare(a[0].set, a[1].set) < 0 },
		"set_subset":    forAllValues(func(in []bool) bool { return !in[0] || in[1] }),
		"set_superset":  forAllValues(func(in []bool) bool { return in[0] || !in[1] }),
		"set_union":     forAllValues(func(in []bool) bool { return in[2] == (in[0] || in[1]) }),
		"set_intersect": forAllValues(func(in []bool) bool { return in[2] == (in[0] && in[1]) }),
		"set_diff":      forAllValues(func(in []bool) bool { return in[2] == (in[0] && !in[1]) }),
		"set_symdiff":   forAllValues(func(in []bool) bool { return in[2] == (in[0] != in[1]) }),

		"fzn_all_different_int": func(a []datum) bool { return distinctValues(a[0]) == len(a[0].list) },
		"fzn_nvalue":            func(a []datum) bool { return a[0].n == distinctValues(a[1]) },
		"fzn_global_cardinality": func(a []datum) bool {
			return slices.EqualFunc(a[1].list, a[2].list, func(v, n datum) bool { return a[0].count(v.n) == n.n })
		},
		"fzn_cumulative": isCumulative,
		"fzn_disjunctive": func(a []datum) bool {
			return forAllPairs(len(a[0].list), func(i, j int) bool { return a[1].list[i].n*a[1].list[j].n == 0 || apart(a[0], a[1], i, j) })
		},
		"fzn_disjunctive_strict": func(a []datum) bool {
			return forAllPairs(len(a[0].list), func(i, j int) bool { return apart(a[0], a[1], i, j) })
		},
		"fzn_diffn": func(a []datum) bool {
			return forAllPairs(len(a[0].list), func(i, j int) bool { return apart(a[0], a[2], i, j) || apart(a[1], a[3], i, j) })
		},
		"chocorepl_table": func(a []datum) bool {
			rows := slices.Collect(slices.Chunk(a[1].ints(), len(a[0].list)))
			return slices.ContainsFunc(rows, func(row []int) bool { return slices.Equal(row, a[0].ints()) })
		},
		"chocorepl_regular":          isAccepted,
		"chocorepl_inverse":          isInverse,
		"chocorepl_circuit":          func(a []datum) bool { return isTour(a, true) },
		"chocorepl_subcircuit":       func(a []datum) bool { return isTour(a, false) },
		"chocorepl_bin_packing_load": isPacking,
	}
	for _, s := range shared {
		for _, name := range s.names {
			all[name] = s.holds
		}
	}
	return all
}
