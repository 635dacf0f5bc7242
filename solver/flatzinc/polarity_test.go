package flatzinc

import "testing"

func TestImplicationsAreCompletedOnlyWhereNothingIsLost(t *testing.T) {
	const start = "var 1..9: x; var 1..9: y; var bool: b :: var_is_introduced; var bool: c; constraint int_lt_imp(x, y, b);"
	const gain = "var 0..9: gain; constraint int_lin_eq([1, -3, -1], [gain, b, c], 0); "
	for rest, want := range map[string]form{
		"constraint bool_clause([b, c], []); solve satisfy;":          reified,
		"constraint int_lin_le([-1, -2], [b, x], -9); solve satisfy;": reified,
		gain + "solve maximize gain;":                                 reified,
		gain + "solve minimize gain;":                                 halfReified,
		gain + "constraint int_le(gain, 2); solve maximize gain;":     halfReified,
		gain + "constraint int_le(gain, x); solve maximize gain;":     halfReified,
		"constraint bool_clause([c], [b]); solve satisfy;":            halfReified,
		"constraint int_lin_le([1, 2], [b, x], 9); solve satisfy;":    halfReified,
		"constraint int_ne_imp(x, 4, b); solve satisfy;":              halfReified,
		"constraint bool_clause_reif([b], [], c); solve satisfy;":     halfReified,
		"var bool: shown :: output_var = b; solve satisfy;":           halfReified,
		"constraint bool_clause([b, c], []); solve minimize b;":       halfReified,
	} {
		m, err := parse(t.Context(), source{"model.fzn", start + rest})
		if err == nil {
			err = m.presolve(false)
		}
		if err != nil {
			t.Fatal(err)
		}
		if got := m.constraints[0].form; got != want {
			t.Errorf("with %s the form is %d, want %d", rest, got, want)
		}
	}
}
