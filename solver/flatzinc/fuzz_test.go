package flatzinc

import (
	"strings"
	"testing"
)

// FuzzFlatZinc checks that any text is either solved, or refused with its position.
func FuzzFlatZinc(f *testing.F) {
	for i, b := range builtins {
		m := newRandomModel(i)
		m.constrain(b)
		f.Add(m.declarations + m.constraints + "solve satisfy;")
	}
	f.Add(pigeons(3, 3, ":: seq_search([int_search(x, first_fail, indomain_split, complete)]) :: restart_geometric(1.5, 9) minimize top"))
	f.Add("predicate p(int: x); array [1..2] of set of int: c = [{1}, 0x2..0o7]; var set of 1..3: s :: output_var :: a(\"b\");\n" +
		"var int: X_INTRODUCED_1_; constraint set_in(X_INTRODUCED_1_, c[2]); % c\nsolve :: set_search([s], smallest, outdomain_max) maximize X_INTRODUCED_1_;")
	f.Fuzz(func(t *testing.T, text string) {
		stdout, stderr, status := command(t.Context(), text, "-t 20")
		solved := status == 0 && (strings.HasSuffix(stdout, "-----\n") || strings.HasSuffix(stdout, "=====\n"))
		if refused := status == statusError && strings.HasPrefix(stderr, "chocorepl fzn: -:"); !solved && !refused {
			t.Errorf("got status %d and %q, %q", status, stdout, stderr)
		}
	})
}
