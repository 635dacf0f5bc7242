package eval

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// Each test pins something that program.go assumes of expr, and that its documentation does not promise.

func compiled(in *Interp, t tree) stmt {
	return newCompiler(in).program(syntax.Span{}, func() tree { return t })
}

func valueOf(t *testing.T, in *Interp, root tree) Value {
	t.Helper()
	v, err := compiled(in, root)()
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func giving(v Value) tree { return operate(func() (Value, error) { return v, nil }) }

// listing gives the list of its arguments.
func listing(in *Interp, args ...tree) tree {
	return operate(func() (Value, error) { return value.ListOf(in.machine.popSeveral(len(args))), nil }, args...)
}

func TestExprLeavesArgumentsOnItsStackInOrder(t *testing.T) {
	in := New(Options{})
	in.frame = []Value{"first", "second"}
	root := listing(in, constant(1), localTree(1), listing(in, giving(2), localTree(0)), constant(nil), giving(3))
	if got := value.Brief(valueOf(t, in, root)); got != `(1, "second", (2, "first"), unknown, 3)` || in.frame[0] != "first" {
		t.Errorf("got %s, and the frame became %v", got, in.frame)
	}
}

func TestExprKeepsConstantsApart(t *testing.T) {
	in := New(Options{})
	in.frame = []Value{"local"}
	if got := value.Brief(valueOf(t, in, listing(in, constant(0.0), constant(math.Copysign(0, -1)), constant(0), localTree(0)))); got != `(0.0, -0.0, 0, "local")` {
		t.Errorf("got %s", got)
	}
}

func TestExprJumpsOverWhatItSkipsAndLeavesNothingBehind(t *testing.T) {
	in := New(Options{})
	for bits := range 8 {
		a, b, c := bits&1 > 0, bits&2 > 0, bits&4 > 0
		test := shortCircuit("||", []tree{shortCircuit("&&", []tree{giving(a), giving(b)}), giving(c)})
		want := map[bool]string{true: "(0, (1), 3)", false: "(0, 2, 3)"}[a && b || c]
		if got := value.Brief(valueOf(t, in, listing(in, giving(0), conditional(test, listing(in, giving(1)), giving(2)), giving(3)))); got != want {
			t.Errorf("%v & %v | %v gives %s", a, b, c, got)
		}
	}
}

func TestExprCopiesNoObjectAndAllocatesNothing(t *testing.T) {
	in, list := New(Options{}), &value.List{}
	same := operate(func() (Value, error) { return in.machine.pop(), nil }, constant(list))
	run := compiled(in, conditional(giving(true), same, constant(nil)))
	var v Value
	if allocations := testing.AllocsPerRun(10, func() { v, _ = run() }); allocations != 0 || v != Value(list) {
		t.Errorf("%v allocations, and the list came back as %#v", allocations, v)
	}
}

func TestExprReturnsErrorsAndPanicsAndCanRunAgain(t *testing.T) {
	in := New(Options{})
	ours, passed, idle := errors.New("ours"), limit.TooDeep(), in.machine
	var fail stmt
	run := compiled(in, listing(in, constant(1), operate(func() (Value, error) { return fail() })))
	for want, failure := range map[error]stmt{
		ours:   func() (Value, error) { return nil, ours },
		passed: func() (Value, error) { panic(passed) },
		nil:    always(2),
	} {
		fail = failure
		if _, err := run(); !errors.Is(err, want) || in.machine != idle {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestExprRepeatsAndLeavesNothingBehind(t *testing.T) {
	in, turns := New(Options{}), 0
	upTo := func(n int) tree {
		done := 0
		return operate(func() (Value, error) { done = (done + 1) % (n + 1); return done > 0, nil })
	}
	count := func() tree { return operate(func() (Value, error) { turns++; return turns, nil }) }
	root := listing(in, constant(1), repeat(upTo(3), inOrder(count(), repeat(upTo(4), count()))), repeat(upTo(0), count()), constant(2))
	if got := value.Brief(valueOf(t, in, root)); got != "(1, false, false, 2)" || turns != 15 {
		t.Errorf("got %s after %d turns", got, turns)
	}
}

func TestExprRunsNothingAfterAnError(t *testing.T) {
	in, ours, reached := New(Options{}), errors.New("ours"), false
	run := compiled(in, inOrder(
		operate(func() (Value, error) { return nil, ours }),
		operate(func() (Value, error) { reached = true; return nil, nil })))
	for range 2 {
		if _, err := run(); !errors.Is(err, ours) || reached {
			t.Errorf("got %v, and went on: %v", err, reached)
		}
	}
}

// expr is the only evaluator of expressions, however short they are, and wherever they stand.
func TestEveryOperatorAndCallRunsOnExprsVM(t *testing.T) {
	in := New(Options{}, dialTopic())
	for _, definition := range []string{
		"n := 3", "l := [1, 2]", "Box <: object(side:integer = 1)", "b := Box()", "f(k:integer) -> k",
		"[-(x:integer, y:integer) -> x]", "[<(x:integer, y:integer) -> true]", // this package has no library
	} {
		mustRun(t, in, definition)
	}
	startsVM := func(source string) bool {
		in.machine = &machine{}
		mustRun(t, in, source)
		return in.machine.inner != nil
	}
	// These statements start no VM themselves, so it is the expression that does.
	for _, place := range []string{"%s", "try %s catch any 0", "when v := %s in v", "case n (any %s)", "break(%s)"} {
		if source := fmt.Sprintf(place, "n"); startsVM(source) {
			t.Errorf("%s starts the VM, and so shows nothing", source)
		}
		for _, expression := range []string{"n - 1", "l[1] < n", "l[1]", "b.side", "f(n - 1)", "dial(1)", "[n]", "n & n", "(if n 1 else 2)", "(n := n - 1)"} {
			if source := fmt.Sprintf(place, expression); !startsVM(source) {
				t.Errorf("%s ran without expr's VM", source)
			}
		}
	}
}

func TestExprsOwnOperatorsAreRefused(t *testing.T) {
	if _, err := New(Options{}).assemble(shortCircuit("/", []tree{constant(7), constant(2)})); err == nil {
		t.Error("expr's division was accepted")
	}
}
