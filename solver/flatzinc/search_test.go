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
