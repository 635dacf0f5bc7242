package flatzinc

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/solver"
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

func TestLoadKeepsNamesAndHidesIntroducedVariables(t *testing.T) {
	const defined = " :: var_is_introduced :: is_defined_var;"
	const text = `var 1..4: X_INTRODUCED_0_; var 1..4: X_INTRODUCED_1_; var 0..9: X_INTRODUCED_2_;
		var -3..3: X_INTRODUCED_3_` + defined + ` var 2..3: X_INTRODUCED_4_` + defined + `
		var bool: X_INTRODUCED_5_` + defined + ` var bool: X_INTRODUCED_6_` + defined + ` var 3..6: X_INTRODUCED_7_ :: is_defined_var;
		array [1..2] of var int: q = [X_INTRODUCED_0_, X_INTRODUCED_1_];
		constraint int_lin_eq([1, -1, -1], [q[1], q[2], X_INTRODUCED_3_], 0) :: defines_var(X_INTRODUCED_3_);
		constraint int_abs(X_INTRODUCED_3_, X_INTRODUCED_4_) :: mzn_expression_name("far \"apart\"") :: defines_var(X_INTRODUCED_4_);
		constraint int_lt_imp(q[1], X_INTRODUCED_2_, X_INTRODUCED_5_);
		constraint int_le_reif(X_INTRODUCED_3_, 0, X_INTRODUCED_6_);
		constraint bool_clause([X_INTRODUCED_5_, X_INTRODUCED_6_], []) :: mzn_constraint_name("either") :: mzn_expression_name("inner");
		constraint int_lin_eq([1, -1], [q[2], X_INTRODUCED_7_], -2) :: defines_var(X_INTRODUCED_7_);
		solve maximize X_INTRODUCED_7_;`
	p, search, _, err := Load(t.Context(), "model.fzn", text)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(search.Objective)
	for _, x := range p.IntVars() {
		got += " | " + x.Name()
	}
	for _, c := range p.Constraints() {
		got += " | " + c.Name() + ": " + c.String()
	}
	if want := `q[2] + 2 | q[1] | q[2] | aux1 | far "apart": abs(q[1] - q[2]) >= 2 | either: (q[1] - aux1 <= -1) or (q[1] - q[2] <= 0)`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// Replacing variables by their definitions must keep the solutions.
func TestLoadAgainstBruteForce(t *testing.T) {
	all := slices.DeleteFunc(tested(), func(b builtin) bool {
		return b.isGlobal() || strings.ContainsAny(b.signature, "sS") || strings.Contains(b.name, "nonshifted")
	})
	for round := range 25 * *rounds {
		m := newRandomModel(round)
		m.hiddenOneIn = 2
		for range 2 + m.IntN(2) {
			m.constrain(all[m.IntN(len(all))])
			if u := m.unknowns; len(u) > 0 {
				m.constraints = strings.TrimSuffix(m.constraints, ";\n") + " :: defines_var(" + u[len(u)-1].name + ");\n"
			}
		}
		want, text := map[string]int{}, m.declarations+m.constraints+"solve satisfy;"
		m.enumerate(0, constant('x', datum{}), want)
		if got := m.loadedSolutions(t, text); !maps.Equal(got, want) {
			t.Fatalf("%s gives %v, not %v", text, got, want)
		}
	}
}

func (m *randomModel) loadedSolutions(t *testing.T, text string) map[string]int {
	t.Helper()
	p, options, _, err := Load(t.Context(), "model.fzn", text)
	if err != nil {
		t.Fatal(text, err)
	}
	found := map[string]int{}
	options.Goal, options.OnSolution = solver.AllSolutions, func(s solver.Solution, _ solver.Stats) error {
		shown := ""
		for _, u := range m.unknowns {
			if !u.hidden {
				shown += u.name + " = " + show(u.sort, datum{n: s.Value(p.IntVarNamed(u.name))}) + ";\n"
			}
		}
		found[shown] = 0
		return nil
	}
	if err := solver.NewSearch(p, options).Run(t.Context()); err != nil {
		t.Fatal(text, err)
	}
	return found
}
