package flatzinc

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
)

func testProgram(text string, stdout, stderr io.Writer) Program {
	return Program{Version: "1.0.0", Stdin: strings.NewReader(text), Stdout: stdout, Stderr: stderr}
}

// command runs chocorepl fzn on a model.
func command(ctx context.Context, text, flags string) (stdout, stderr string, status int) {
	var out, errs strings.Builder
	status = Main(ctx, append(strings.Fields(flags), "-"), testProgram(text, &out, &errs))
	return out.String(), errs.String(), status
}

// solutionsOf returns the solutions that a run prints, and what follows them.
func solutionsOf(t *testing.T, text, flags string) (solutions []string, ending string) {
	t.Helper()
	stdout, stderr, status := command(t.Context(), text, flags)
	if status != 0 || stderr != "" {
		t.Fatalf("%s\nwith %q ends with status %d: %s", text, flags, status, stderr)
	}
	parts := strings.Split(stdout, "----------\n")
	return parts[:len(parts)-1], parts[len(parts)-1]
}

// pigeons puts n pigeons in different holes, of which there are some, and uses as few as it can.
func pigeons(n, holes int, goal string) string {
	text := fmt.Sprintf("var 1..%d: top :: output_var;\narray [1..%d] of var 1..%d: x :: output_array([1..%d]);\n", holes, n, holes, n)
	return text + "constraint fzn_all_different_int(x);\nconstraint array_int_maximum(top, x);\nsolve " + goal + ";\n"
}

func TestOutput(t *testing.T) {
	const next, done, none = "----------\n", "==========\n", "=====UNSATISFIABLE=====\n"
	const x = "var 1..3: x :: output_var;"
	for _, c := range []struct{ name, text, flags, want string }{
		{"first solution", x + "solve satisfy;", "", "x = 1;\n" + next},
		{"all solutions", x + "solve satisfy;", "-a", "x = 1;\n" + next + "x = 2;\n" + next + "x = 3;\n" + next + done},
		{"some solutions", x + "solve satisfy;", "-n 2", "x = 1;\n" + next + "x = 2;\n" + next},
		{"no limit on solutions", x + "solve satisfy;", "-n 0", "x = 1;\n" + next + "x = 2;\n" + next + "x = 3;\n" + next + done},
		{"all cores", x + "solve maximize x;", "-p 0", "x = 3;\n" + next + done},
		{"unsigned seed", x + "solve satisfy;", "-r 18446744073709551615", "x = 1;\n" + next},
		{"negative seed", x + "solve satisfy;", "-r -1", "x = 1;\n" + next},
		{"best only", x + "solve :: int_search([x], input_order, indomain_min, complete) maximize x;", "", "x = 3;\n" + next + done},
		{"each better one", x + "solve :: int_search([x], input_order, indomain_median) maximize x;", "-i", "x = 2;\n" + next + "x = 3;\n" + next + done},
		{"no variable", "solve satisfy;", "-a", next + done},
		{"constant objective", x + "solve minimize 4;", "", "x = 1;\n" + next + done},
		{"empty domain", "var 1..0: x :: output_var; solve satisfy;", "", none},
		{"empty list of values", "var {}: x; solve minimize x;", "-f", none},
		{"assigned outside its domain", "var 1..3: x = 4; solve satisfy;", "", none},
		{"alias", x + "var 3..9: y :: output_var = x; solve satisfy;", "-a", "x = 3;\ny = 3;\n" + next + done},
		{"array that narrows", x + "array [1..2] of var 3..4: a = [x, 4]; solve satisfy;", "-a", "x = 3;\n" + next + done},
		{"assigned set", "var set of 1..2: s; var set of 2..3: u :: output_var = s; solve satisfy;", "-a", "u = {};\n" + next + "u = {2};\n" + next + done},
		{
			"arrays", "var bool: b; array [1..4] of var bool: a :: output_array([0..1, 2..3]) = [b, true, false, b];" +
				"array [1..0] of var int: e :: output_array([1..0]) = []; array [1..2] of var set of int: s :: output_array([1..2]) = [1..3, {5, 7}];" +
				"constraint bool_eq(a[1], a[2]); solve satisfy;", "",
			"a = array2d(0..1, 2..3, [true, true, false, true]);\ne = array1d(1..0, []);\ns = array1d(1..2, [1..3, {5, 7}]);\n" + next,
		},
		{
			"parameters", "predicate p(array [int] of var int: x, 1..2: y); int: n = 0x1F; int: o = -0o17; float: f = 1.5e-3; set of int: s = {};" +
				"% a comment\nvar int: x :: output_var; constraint int_plus(n, o, x) :: mzn_path(\"a\\\";)\"); solve satisfy;", "", "x = 16;\n" + next,
		},
		{
			"bounds from definitions", "var int: z :: output_var; var int: y; var 1..9: x; constraint int_lin_eq([4000000000, -4000000000], [y, z], 0);" +
				"constraint int_times(x, x, y); solve maximize z;", "", "z = 81;\n" + next + done,
		},
		{"no bounds at all", "var int: x :: output_var; var int: y; constraint int_lt(y, x); solve minimize x;", "", "x = -2147483645;\n" + next + done},
		{"huge constant set", x + "constraint set_in(x, 3..1000000000000); solve satisfy;", "", "x = 3;\n" + next},
		{"numbered names", "var 1..1: X_INTRODUCED_1_; var 2..2: X_INTRODUCED_01_; var int: y :: output_var = X_INTRODUCED_1_; solve satisfy;", "", "y = 1;\n" + next},
	} {
		if got, stderr, _ := command(t.Context(), c.text, c.flags); got != c.want || stderr != "" {
			t.Errorf("%s: got\n%s%swant\n%s", c.name, got, stderr, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                             "-:1:1: expected a solve item, but the file ends here",
		"var 1..3: x\nsolve satisfy;":  `-:2:1: expected ";", not "solve"`,
		"var 1..3: é; var bool: é;":    "-:1:24: é is declared twice",
		"solve satisfy; var bool: b;":  "expected nothing after the solve item",
		"solve minimize {1};":          "the objective must be an integer",
		"var float: f;":                "floats are not supported",
		"var 0.0..1.0: f;":             "floats are not supported",
		"constraint float_eq(1.0, 2);": "floats are not supported",
		"constraint int_eq(1, y);":     "-:1:22: y is not declared",
		"constraint gecode_x(1);":      "unknown constraint gecode_x",
		"constraint int_eq(1);":        "int_eq takes 2 arguments, not 1",
		"constraint bool_eq(1, 2);":    "argument 1 of bool_eq must be a Boolean",
		"var bool: b :: a(\"":          "this string has no closing quote",
		"var set of int: s;":           "the set s may contain too many values",
		"int: n = 9223372036854775808": "passes the limit on constants",
		"int: n = true; bool: b = 3;":  "the value of b does not have its type",

		"array [1..2] of int: a = [1];":                "a is declared with 2 elements, but has 1",
		"array [1..1] of int: a = [1]; int: n = a[2];": "a has no element 2",
		"array [1..99999999999] of var bool: a;":       "passes the limit on the number of variables",
		"array [1..2] of var bool: a :: output_var;":   "the output annotation of a does not fit its size",
		"constraint int_lin_le([1], [1, 2], 0);":       "1 coefficients for 2 variables",
		"constraint int_lin_le([[1]], [1], 0);":        "must be an array of constants",
		"var 0..3000000000: x; solve satisfy;":         "-:1:20: the domain of x passes the limit on values",
		"int: n = " + strings.Repeat("[", 2_000_000):   "passes the limit on nesting",

		"constraint chocorepl_table([1, 2], [1]); solve satisfy;":                    "1 values do not make rows of 2",
		"var int: x; constraint int_times(100000, 100000, x); solve satisfy;":        "the domain of x passes the limit on values",
		"constraint int_lin_eq([4000000000000], [4000000000000], 0); solve satisfy;": "add up past the limit",
	} {
		stdout, stderr, status := command(t.Context(), text, "")
		if status != statusError || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%.80s: got status %d and %s%s, want %s", text, status, stdout, stderr, want)
		}
	}
}

func TestWrongUsage(t *testing.T) {
	for _, flags := range []string{"-x", "-n -1", "-p -1", "-p 257", "-r 18446744073709551616", "-t soon", "--part 0/2", "--part 3/2", "--part 2", "other.fzn"} {
		if _, stderr, status := command(t.Context(), "solve satisfy;", flags); status != statusUsage || !strings.Contains(stderr, "--help") {
			t.Errorf("%s: got status %d and %q", flags, status, stderr)
		}
	}
}

func TestUnknownAnnotationsOnlyWarn(t *testing.T) {
	text := "var 1..2: x :: output_var :: odd(1, [f(2)]);\nvar bool: b :: odd;\nsolve :: even :: int_search([x], best, worst) satisfy;"
	stdout, stderr, status := command(t.Context(), text, "")
	want := "warning: -:1:30: the annotation odd is ignored\nwarning: -:3:10: the annotation even is ignored\n" +
		"warning: -:3:18: best is not supported in int_search, which uses dom_w_deg instead\n" +
		"warning: -:3:18: worst is not supported in int_search, which uses indomain_min instead\n"
	if status != 0 || stdout != "x = 1;\n----------\n" || stderr != want {
		t.Errorf("got status %d and\n%s%s", status, stdout, stderr)
	}
}

func TestThreadsAndPartsCoverTheSearch(t *testing.T) {
	text := pigeons(5, 6, "satisfy")
	want, _ := solutionsOf(t, text, "-a")
	threaded, _ := solutionsOf(t, text, "-a -p 3")
	var parts []string
	for i := range 4 {
		part, _ := solutionsOf(t, text, fmt.Sprintf("-a --part %d/4", i+1))
		parts = append(parts, part...)
	}
	for _, got := range [][]string{want, threaded, parts} {
		slices.Sort(got)
		if len(got) != 720 || !slices.Equal(got, want) {
			t.Errorf("got %d solutions, want the same 720", len(got))
		}
	}
}

// writerFunc lets a test react to what is printed.
type writerFunc func(text []byte) error

func (f writerFunc) Write(text []byte) (int, error) { return len(text), f(text) }

func TestAnInterruptedSearchClaimsNoProof(t *testing.T) {
	if got, ending := solutionsOf(t, pigeons(30, 29, "satisfy"), "-a -t 20"); len(got) > 0 || ending != "=====UNKNOWN=====\n" {
		t.Errorf("after a time limit, got %q and %q", got, ending)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	var stdout strings.Builder
	log := writerFunc(func(text []byte) error {
		if strings.Contains(string(text), "objective") {
			interrupt()
		}
		return nil
	})
	status := Main(ctx, []string{"-v", "-"}, testProgram(pigeons(30, 40, "minimize top"), &stdout, log))
	if got := stdout.String(); status != 0 || !strings.HasPrefix(got, "top = 30;") || !strings.HasSuffix(got, "]);\n----------\n") {
		t.Errorf("after an interruption, got status %d and %s", status, got)
	}
	if got, _, status := command(ctx, "var bool: b; solve satisfy;", ""); status != 0 || got != "=====UNKNOWN=====\n" {
		t.Errorf("interrupted while loading, got status %d and %s", status, got)
	}
}

func TestAFailedWriteEndsTheSearch(t *testing.T) {
	var stderr strings.Builder
	closed := writerFunc(func([]byte) error { return errors.New("broken pipe") })
	status := Main(t.Context(), []string{"-a", "-"}, testProgram(pigeons(30, 30, "satisfy"), closed, &stderr))
	if status != statusError || stderr.String() != "chocorepl fzn: broken pipe\n" {
		t.Errorf("got status %d and %q", status, &stderr)
	}
}

func TestStatistics(t *testing.T) {
	_, ending := solutionsOf(t, pigeons(3, 4, "minimize top"), "-s")
	if !strings.Contains(ending, "%%%mzn-stat: objective=3\n") || !strings.HasSuffix(ending, "%%%mzn-stat-end\n") {
		t.Errorf("got %s", ending)
	}
}
