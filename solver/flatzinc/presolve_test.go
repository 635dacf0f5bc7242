package flatzinc

import (
	"fmt"
	"testing"
)

func TestWhatIsPosted(t *testing.T) {
	const vars = "var 0..9: x; var 0..9: y; var 0..9: n; var bool: a; var bool: b; var 0..1: i; var 0..1: j;"
	const tests = "constraint int_eq_reif(x, 3, a); constraint set_in_reif(y, 5..20, b); constraint bool2int(a, i); constraint bool2int(b, j);"
	for _, c := range []struct{ name, text, want string }{
		{"aliases and bounds", "constraint int_eq(x, y); constraint int_lt(y, 5); constraint int_le(5, n); constraint int_le(n, 5);" +
			"constraint bool_eq(a, b); constraint bool_not(b, a); constraint int_eq(i, j);", "[x a i] [or(list())]"},
		{"tests in a clause", tests + "constraint bool_clause([a], [b]);", "[x y n] [(x == 3) or opposite(y >= 5)]"},
		{"tests in a count", tests + "constraint int_lin_eq([1, 1, -1], [i, j, n], 0);", "[x y n] [sumVars(list(x == 3, y >= 5)) == n]"},
		{"a sum that is a clause", tests + "constraint int_lin_le([-1, -1], [i, j], -1);", "[x y n] [(x == 3) or (y >= 5)]"},
		{"tasks too high to overlap", tests + "constraint fzn_cumulative([x, y, n], [2, 3, 4], [2, 3, 0], 3);", "[x y n] [disjunctive(list(x, y), list(2, 3))]"},
	} {
		b, _, err := new(run).load(t.Context(), func() (source, error) { return source{"-", vars + c.text + "solve satisfy;"}, nil })
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, x := range b.problem.IntVars() {
			names = append(names, x.Name())
		}
		if got := fmt.Sprint(names, b.problem.Constraints()); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
