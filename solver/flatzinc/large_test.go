package flatzinc

import (
	"slices"
	"strings"
	"testing"
)

// checkSolutions compares all the solutions of each model, without its solve item, with the wanted text.
func checkSolutions(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		for _, flags := range []string{"-a", "-a -f"} {
			solutions, _ := solutionsOf(t, text+" solve satisfy;", flags)
			slices.Sort(solutions)
			if got := strings.NewReplacer("\n", "", " ", "").Replace(strings.Join(solutions, "|")); got != want {
				t.Errorf("%s with %s gives %s, want %s", text, flags, got, want)
			}
		}
	}
}

func TestSmallModelsWithLargeSets(t *testing.T) {
	const s = "var set of 1..2: s :: output_var; "
	checkSolutions(t, map[string]string{
		s + "constraint set_subset(s, 2..1000000000000);":                        "s={2};|s={};",
		s + "constraint set_superset(s, 1..1000000);":                            "",
		s + "constraint set_intersect(s, 2..1000000, {2});":                      "s=1..2;|s={2};",
		s + "constraint set_union(s, 2..1000000, 1..1000000);":                   "s=1..2;|s={1};",
		s + "constraint set_union(s, 3..1000000, 1..1000001);":                   "",
		s + "constraint set_diff(1..1000000, s, 2..1000000);":                    "s={1};",
		s + "constraint set_symdiff(s, 2..1000000, 3..1000000);":                 "s={2};",
		s + "constraint set_lt(1..1000000, s);":                                  "s={2};",
		s + "constraint set_le(s, 1..1000000); constraint set_ne(s, 1..900000);": "s=1..2;|s={1};|s={};",

		s + "var 1..2: i; constraint array_set_element(i, [1..1000000, {1}], s);": "s={1};",
	})
}

func TestSmallModelsWithLargeConstants(t *testing.T) {
	const x, y = "var 0..100000: x :: output_var; ", "var 0..100000: y :: output_var; "
	checkSolutions(t, map[string]string{
		x + y + "constraint int_times(x, y, 9998000101);":                                           "",
		x + y + "constraint int_times(x, y, 9999900000);":                                           "x=100000;y=99999;|x=99999;y=100000;",
		x + y + "constraint int_pow(x, y, 10460353203);":                                            "x=2187;y=3;|x=27;y=7;|x=3;y=21;",
		x + y + "constraint int_div(9999900000, x, y);":                                             "x=100000;y=99999;|x=99999;y=100000;",
		x + "constraint int_mod(x, 3000000000, 7);":                                                 "x=7;",
		x + "constraint int_min(x, 3000000000, 7);":                                                 "x=7;",
		x + "constraint fzn_cumulative([x, 0], [1, 100000], [2000000000, 2000000000], 3000000000);": "x=100000;",
		x + "constraint fzn_disjunctive([x, 1], [1, 3000000000]);":                                  "x=0;",
		x + "constraint fzn_disjunctive([x, 1], [1, -1]);":                                          "",
		x + "constraint fzn_nvalue(2, [x, 3000000000, 5]);":                                         "x=5;",

		// A domain may pass the limit, if the constraints bring it back.
		x + "var 0..9000000000: z; constraint array_int_element(x, [3000000000, 4, 9], z); constraint int_lin_le([1, 1], [z, x], 9);": "x=2;",
	})
}

func TestElementsThatAreNotShifted(t *testing.T) {
	const i = "var -5..5: i :: output_var; "
	checkSolutions(t, map[string]string{
		i + "constraint array_var_int_element_nonshifted(i, [7, 8], 8);":                                                                          "i=2;",
		i + "array [1..2] of var int: a :: output_array([-1..0]) = [7, 8]; constraint array_var_int_element_nonshifted(i, a, 8);":                 "i=0;a=array1d(-1..0,[7,8]);",
		i + "array [1..4] of var int: a :: output_array([0..1, 3..4]) = [7, 8, 9, 6]; constraint array_var_int_element2d_nonshifted(i, 3, a, 9);": "i=1;a=array2d(0..1,3..4,[7,8,9,6]);",
	})
}
