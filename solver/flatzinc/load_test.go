package flatzinc

import (
	"fmt"
	"strings"
	"testing"
)

func TestLoadRestoresNames(t *testing.T) {
	const text = `var 1..3: X_INTRODUCED_0_; var 4..4: own; var set of 7..8: X_INTRODUCED_2_;
		array [1..4] of var int: grid :: output_array([0..1, 5..6]) = [1, own, X_INTRODUCED_0_, 2];
		array [1..1] of var set of int: s :: output_array([1..1]) = [X_INTRODUCED_2_];
		constraint int_le(X_INTRODUCED_0_, 2); solve satisfy;`
	p, _, _, err := Load(t.Context(), "model.fzn", text)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, x := range p.IntVars() {
		got = append(got, fmt.Sprint(x.Name(), x.Domain()))
	}
	if want := "[grid[1,5][{1 3}] own[{4 4}] s[1]{7}[{0 1}] s[1]{8}[{0 1}]]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestLoadSpellsShortSumsOut(t *testing.T) {
	const text = `var 1..9: x :: output_var; var 1..9: y :: output_var; var 1..9: z :: output_var;
		constraint int_lin_le([-1, 1, -3], [x, y, z], -2); solve satisfy;`
	p, _, _, err := Load(t.Context(), "model.fzn", text)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := fmt.Sprint(p.Constraints()), "[y - x - 3 * z <= -2]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// BenchmarkLoading loads the mix of constraints that flattening makes most.
func BenchmarkLoading(b *testing.B) {
	const n = 20_000
	var vars, constraints strings.Builder
	name := func(i int) string { return fmt.Sprintf("X_INTRODUCED_%d_", i%(4*n)) }
	for i := 0; i < 4*n; i += 4 {
		x, y, p, q, r := name(i), name(i+4), name(i+1), name(i+2), name(i+3)
		fmt.Fprintf(&vars, "var 0..50: %s;\n", x)
		for _, boolean := range []string{p, q, r} {
			fmt.Fprintf(&vars, "var bool: %s ::var_is_introduced :: is_defined_var;\n", boolean)
		}
		fmt.Fprintf(&constraints, "constraint int_eq_reif(%s,7,%s):: defines_var(%[2]s);\n", x, p)
		fmt.Fprintf(&constraints, "constraint int_lin_le_reif([1,-1],[%s,%s],-3,%s):: defines_var(%[3]s);\n", x, y, q)
		fmt.Fprintf(&constraints, "constraint array_bool_and([%s,%s],%s):: defines_var(%[3]s);\n", p, q, r)
		fmt.Fprintf(&constraints, "constraint bool_clause([%s,%s],[%s]);\n", r, name(i+6), name(i+5))
	}
	text := vars.String() + constraints.String() + "solve satisfy;\n"
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, _, err := new(run).load(b.Context(), func() (source, error) { return source{"big.fzn", text}, nil }); err != nil {
			b.Fatal(err)
		}
	}
}
