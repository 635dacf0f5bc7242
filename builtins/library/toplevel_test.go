package library_test

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/session"
)

// dialogue evaluates source while a person types the answers, and returns all that the screen shows.
func dialogue(t *testing.T, source string, answers ...string) string {
	t.Helper()
	var screen strings.Builder
	s := builtins.NewSession(session.Options{Out: &screen, Err: &screen, Attended: answers != nil,
		ReadLine: func(_ context.Context, prompt string) (string, error) {
			if len(answers) == 0 {
				t.Errorf("nobody is there to answer %q", prompt)
				return "", io.EOF
			}
			line := answers[0] + "\n"
			answers = answers[1:]
			screen.WriteString(prompt[max(0, len(prompt)-len("inspect> ")):] + line)
			return line, nil
		}})
	last, err := scripttest.Eval(t.Context(), s, source)
	if err != nil {
		last = session.Describe(err)
	}
	return screen.String() + last
}

func expectLines(t *testing.T, screen string, want ...string) {
	t.Helper()
	rest := "\n" + screen + "\n"
	for _, lines := range want {
		i := strings.Index(rest, "\n"+lines+"\n")
		if i < 0 {
			t.Fatalf("%q is missing or out of order in\n%s", lines, screen)
		}
		rest = rest[i+1+len(lines):]
	}
}

const failing = "[f(n:integer) -> let half := n / 2 in (for i in (1 .. 2) 0, if (n = 0) 1 / n else f(n - 1))]\ndebug()\n"

func TestDebuggerKeepsTheStack(t *testing.T) {
	screen := dialogue(t, failing+"f(2)", "where(2)", "dn(2)", "block(1)", "(half +", "n)", "zzz", "up(1)", "n", "q")
	expectLines(t, screen, "The debugger is on.", "debug> where(2)\ndebug[1]> f(0)\ndebug[2]>> f(1)\nnil", "debug[3]>>> f(2)\n   n = 2\n   half = 1\nnil",
		"...> n)\n3", "debug:1:1: error: zzz is not defined", "debug> n\n1")
	if strings.Count(screen, "division by zero") != 1 {
		t.Errorf("the error is not shown once in\n%s", screen)
	}
	expectLines(t, dialogue(t, failing+"try f(1) catch error 7", "never asked"), "7")
}

func TestBreakpointSharesTheLocals(t *testing.T) {
	const source = "[g(n:integer) -> let k := 1 in (breakpoint(), n + k)]\nprint(g(1))\ndebug()\ng(5)"
	expectLines(t, dialogue(t, source, "k := 10", "q"), "2The debugger is on.\nbreak in g(5)", "break> q\n15")
}

func TestStepping(t *testing.T) {
	const source = "[leaf(n) -> n] [twig(n) -> leaf(n)] [tree(n) -> twig(n), twig(n + 1), twig(n + 2)]\nstep(tree)\n(tree(1), tree(7))"
	for keys, want := range map[string]string{
		",":        "tree(1) tree(7)",
		"i,,i,o,,": "tree(1) twig(1) twig(2) leaf(2) twig(3) tree(7)",
		"i,o,":     "tree(1) twig(1) tree(7)",
		"b,q,x":    "tree(1)",
	} {
		var stops []string
		for line := range strings.Lines(dialogue(t, source, strings.Split(keys, ",")...)) {
			if strings.HasPrefix(line, "step[") {
				stops = append(stops, strings.Fields(line)[1])
			}
		}
		if got := strings.Join(stops, " "); got != want {
			t.Errorf("the keys %q stop at %s, not %s", keys, got, want)
		}
	}
	expectLines(t, dialogue(t, source, "t", ""), "1:=> tree(1)\n[1]> 3", "1:=> tree(7)")
}

func TestInspector(t *testing.T) {
	const source = "Pet <: thing(toys:list)\nrex :: Pet(toys = list(4, 5))\ninspect(list(1, rex))\nkept"
	expectLines(t, dialogue(t, source, "2", "3", "put(2, kept)", "9", "up", "rex", "q"), "1: 1\n2: rex", "1: isa = Pet\n2: name = rex\n3: toys = (4, 5)",
		"1: 4\n2: 5", "index 9 is out of range (1 .. 2)", "inspect> up\n1: isa = Pet", "inspect> rex\n1: isa = Pet", "inspect> q\n5")
}

func TestNothingWaitsWithoutAPerson(t *testing.T) {
	expectLines(t, dialogue(t, failing+"(inspect(list(1)), breakpoint(), step(f), f(0))"), "1: 1", "break at top level", "step[1]> f(0)", "  in f, called at form:3:43")
}

// A call written out may take a shortcut; one made through apply never does.
func TestShortcutsAgreeWithTheirBuiltins(t *testing.T) {
	s := builtins.NewSession(session.Options{})
	scripttest.MustEval(t, s, `Box <: object()
		box := Box()
		[values() -> list(0, 1, -7, 5000, 2 ^ 31, 2 ^ 62 - 1 + 2 ^ 62, -(2 ^ 62) - 2 ^ 62, 0.0, 1.0, 1e308, 'a', "a", true, unknown, box,
			nil, list(1), list<string>(), {1, 'a', box}, set<string>(), (1 .. 3), tuple(1))]
		[differences(written:lambda, f:method, arity:integer) ->
			list{i in (1 .. 22), j in (1 .. (if (arity = 2) 22 else 1)) |
				(try string!(list(written(values()[i], values()[j]))) catch error "error") !=
				(try string!(list(apply(f, shrink(list(values()[i], values()[j]), arity)))) catch error "error")}]`)
	for arity, names := range []string{1: "abs not length size", 2: "+ - * / mod = != < <= > >= min max .. % add delete"} {
		for name := range strings.FieldsSeq(names) {
			source := fmt.Sprintf("differences(lambda[(a, b) %s(%s)], %[1]s, %[3]d)", name, "a, b"[:3*arity-2], arity)
			if got := scripttest.MustEval(t, s, source); got != "()" {
				t.Errorf("%s differs on the values number %s", name, got)
			}
			if arity == 1 {
				continue
			}
			source = fmt.Sprintf("differences(lambda[(a, b) a %s b], %[1]s, 2) /+ differences(lambda[(a, b) if (a %[1]s b) 1], lambda[(a, b) if apply(%[1]s, list(a, b)) 1], 2)", name)
			if got := scripttest.MustEval(t, s, source); got != "()" {
				t.Errorf("between its operands, %s differs on the values number %s", name, got)
			}
		}
	}
	const overloaded = "[+(a:Box, b:any) -> 7] [%(a:Box, b:set) -> 8] [size(l:list[string]) -> 9] [max(a:(0 .. 1), b:integer) -> 10]\n" +
		`list(box + 1, 1 + 1, box % {1}, 1 % {1}, size(list("a")), size(list(1)), 1 max 2, 3 max 2)`
	if got := scripttest.MustEval(t, s, overloaded); got != "(7, 2, 8, true, 9, 1, 10, 3)" {
		t.Errorf("with the user's methods: %s", got)
	}
}
