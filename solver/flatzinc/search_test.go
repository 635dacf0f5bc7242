package flatzinc

import (
	"fmt"
	"strings"
	"testing"
)

// order returns the values that a search gives, solution after solution.
func order(t *testing.T, text, flags string) string {
	t.Helper()
	solutions, _ := solutionsOf(t, text, flags)
	return strings.NewReplacer("x = ", "", "y = ", "", ";\n", " ").Replace(strings.Join(solutions, "| "))
}

func TestValueChoices(t *testing.T) {
	for choice, want := range map[string]string{
		"indomain": "1 | 2 | 3 | 7 | 12 ", "indomain_min": "1 | 2 | 3 | 7 | 12 ", "indomain_max": "12 | 7 | 3 | 2 | 1 ",
		"indomain_median": "3 | 2 | 7 | 1 | 12 ", "indomain_middle": "7 | 3 | 2 | 1 | 12 ",
		"indomain_split": "1 | 2 | 3 | 7 | 12 ", "indomain_reverse_split": "12 | 7 | 3 | 2 | 1 ", "indomain_interval": "1 | 2 | 3 | 7 | 12 ",
		"outdomain_min": "12 | 7 | 3 | 2 | 1 ", "outdomain_max": "1 | 2 | 3 | 7 | 12 ", "outdomain_median": "12 | 1 | 7 | 2 | 3 ",
	} {
		text := "var {1, 2, 3, 7, 12}: x :: output_var; solve :: int_search([4, x], input_order, " + choice + ", complete) satisfy;"
		if got := order(t, text, "-a"); got != want {
			t.Errorf("%s: got %s, want %s", choice, got, want)
		}
	}
}

func TestRandomChoicesFollowTheSeed(t *testing.T) {
	for _, choice := range []string{"indomain_random", "outdomain_random", "indomain_split_random"} {
		text := "var 1..20: x :: output_var; solve :: int_search([x], random_order, " + choice + ", complete) satisfy;"
		first, again, other := order(t, text, "-a -r 1"), order(t, text, "-a -r 1"), order(t, text, "-a -r 2")
		if first != again || first == other || strings.Count(first, "|") != 19 {
			t.Errorf("%s: got %s, then %s, and with another seed %s", choice, first, again, other)
		}
	}
}

// The variable chosen first keeps its value in the second solution.
func TestVariableChoices(t *testing.T) {
	for _, c := range []struct{ choice, x, y, want string }{
		{"input_order", "1..5", "1..4", "1 1 | 1 2 "},
		{"first_fail", "1..5", "1..4", "1 1 | 2 1 "},
		{"anti_first_fail", "1..4", "1..5", "1 1 | 2 1 "},
		{"smallest", "3..5", "1..4", "3 1 | 4 1 "},
		{"largest", "1..3", "1..4", "1 1 | 2 1 "},
		{"max_regret", "1..3", "{1, 5}", "1 1 | 2 1 "},
		{"occurrence", "1..3", "1..4", "1 1 | 2 1 "},
		{"most_constrained", "1..3", "1..3", "1 1 | 2 1 "},
		{"dom_w_deg", "1..3", "1..4", "1 1 | 2 1 "},
	} {
		text := fmt.Sprintf("var %s: x :: output_var; var %s: y :: output_var; var 1..9: z :: var_is_introduced; constraint int_lt(y, z);"+
			"solve :: seq_search([int_search([x, y], %s, indomain_min, complete)]) satisfy;", c.x, c.y, c.choice)
		if got := order(t, text, "-n 2"); got != c.want {
			t.Errorf("%s: got %s, want %s", c.choice, got, c.want)
		}
	}
}

func TestSetSearch(t *testing.T) {
	for choices, want := range map[string]string{
		"input_order, indomain_min":    "1..3 4..5 | 1..3 {4} ",
		"input_order, indomain_max":    "1..3 4..5 | 1..3 {5} ",
		"input_order, outdomain_min":   "{} {} | {} {5} ",
		"input_order, outdomain_max":   "{} {} | {} {4} ",
		"first_fail, indomain_min":     "1..3 4..5 | 1..2 4..5 ",
		"largest, outdomain_max":       "{} {} | {1} {} ",
		"first_fail, outdomain_median": "{} {} | {3} {} ",
	} {
		text := "var set of 1..3: x :: output_var; var set of 4..5: y :: output_var; solve :: set_search([x, y, {1}], " + choices + ", complete) satisfy;"
		if got := order(t, text, "-n 2"); got != want {
			t.Errorf("%s: got %s, want %s", choices, got, want)
		}
	}
}

func TestTheMiddleIsNearestToTheExactMean(t *testing.T) {
	for domain, want := range map[string]string{"{1, 9, 10}": "9 ", "{1, 2, 10}": "2 ", "{-10, -2, -1}": "-2 ", "{1, 4}": "1 ", "{1, 4, 7, 10}": "4 ", "1..4": "2 "} {
		text := "var " + domain + ": x :: output_var; solve :: int_search([x], input_order, indomain_middle, complete) satisfy;"
		if got := order(t, text, ""); got != want {
			t.Errorf("%s: got %s, want %s", domain, got, want)
		}
	}
}

// statistic runs a model, and returns its last solution and one of its counts.
func statistic(t *testing.T, text, flags, name string) (last string, count int) {
	t.Helper()
	solutions, ending := solutionsOf(t, text, flags+" -s")
	_, figure, _ := strings.Cut(ending, name+"=")
	if _, err := fmt.Sscan(figure, &count); err != nil || len(solutions) == 0 {
		t.Fatalf("%s: got %v and %s", flags, solutions, ending)
	}
	return solutions[len(solutions)-1], count
}

// This is how MiniZinc writes sort: the places are introduced, and only they are worth branching on.
func TestWithNoAnnotationIntroducedVariablesAreSearched(t *testing.T) {
	var vars, constraints strings.Builder
	for i, v := range []int{140, 112, 190, 133, 171, 105, 158, 126} {
		fmt.Fprintf(&vars, "var 0..200: y%d; var 1..8: p%d :: var_is_introduced;", i, i)
		fmt.Fprintf(&constraints, "constraint array_var_int_element(p%d, y, %d);", i, v)
		if i > 0 {
			fmt.Fprintf(&constraints, "constraint int_le(y%d, y%d);", i-1, i)
		}
	}
	text := vars.String() + "array [1..8] of var int: y :: output_array([1..8]) = [y0, y1, y2, y3, y4, y5, y6, y7];" + constraints.String() +
		"constraint fzn_all_different_int([p0, p1, p2, p3, p4, p5, p6, p7]);"
	for _, c := range []struct{ solve, flags string }{
		{"", ""}, {"", "-a"}, {":: restart_none", ""}, {":: int_search([], input_order, indomain_min, complete)", ""},
	} {
		got, nodes := statistic(t, text+"solve "+c.solve+" satisfy;", c.flags, "nodes")
		if !strings.Contains(got, "[105, 112, 126, 133, 140, 158, 171, 190]") || nodes > 1500 {
			t.Errorf("%v: %s after %d nodes", c, got, nodes)
		}
	}
}

func TestWarmStart(t *testing.T) {
	const vars = "var 1..9: x :: output_var; var bool: b :: output_var; var set of 1..3: s :: output_var; var 1..9: y :: output_var; constraint int_lt(y, x);"
	const start = "warm_start_array([warm_start([x, 3, y], [7, 3, 8]), warm_start([b], [true]), warm_start([s], [{1, 3}])])"
	for _, flags := range []string{"", "-f", "-p 1 -n 2"} {
		for _, solve := range []string{start, "seq_search([" + start + ", int_search([y, x], input_order, indomain_min, complete)])"} {
			solutions, _ := solutionsOf(t, vars+"solve :: "+solve+" satisfy;", flags)
			if !strings.HasPrefix(solutions[0], "x = 7;\nb = true;\ns = {1, 3};\n") {
				t.Errorf("%q, %s: got %s", flags, solve, solutions[0])
			}
		}
	}
	if _, count := statistic(t, vars+"solve :: "+start+" satisfy;", "-a", "solutions"); count != 36*2*8 {
		t.Errorf("a warm start leaves %d solutions", count)
	}
	if _, bound := statistic(t, vars+"solve :: "+start+" maximize y;", "", "objectiveBound"); bound != 8 {
		t.Errorf("the bound is %d", bound)
	}
}

func TestRestarts(t *testing.T) {
	for annotation, restarts := range map[string]bool{
		"restart_luby(2)": true, "restart_geometric(1.5, 2)": true, "restart_linear(2)": true, "restart_none": false,
		"restart_luby(2) :: relax_and_reconstruct(x, 50)": true,
	} {
		got, ending := solutionsOf(t, pigeons(6, 7, ":: "+annotation+" minimize top"), "-s")
		if !strings.HasPrefix(got[0], "top = 6;") || !strings.HasPrefix(ending, "==========") || strings.Contains(ending, "restarts=0") == restarts {
			t.Errorf("%s: got %s%s", annotation, got, ending)
		}
	}
}
