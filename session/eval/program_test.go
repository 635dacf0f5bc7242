package eval

import (
	"errors"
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

func TestExprReadsLocalsFromItsVariables(t *testing.T) {
	in := New(Options{})
	in.frame = []Value{"first", "second"}
	if v := valueOf(t, in, inTurn(constant("1"), localTree(0), localTree(1))); v != "second" || in.frame[0] != "first" {
		t.Errorf("the local is %v, and the frame became %v", v, in.frame)
	}
}

func TestExprKeepsConstantsAndClosuresApart(t *testing.T) {
	in := New(Options{})
	no := helper(func() bool { return false })
	if v := valueOf(t, in, conditional(no, constant(0.0), constant(math.Copysign(0, -1)))); !math.Signbit(v.(float64)) {
		t.Errorf("-0.0 became %v", v)
	}
	giving := func(n int) tree { return helper(func() any { return n }) }
	if v := valueOf(t, in, conditional(no, giving(1), giving(2))); v != 2 {
		t.Errorf("the second closure gave %v", v)
	}
}

func TestExprCopiesNoObject(t *testing.T) {
	list := &value.List{}
	yes, same := helper(func() bool { return true }), helper(func(v any) any { return v }, constant(list))
	if v := valueOf(t, New(Options{}), conditional(shortCircuit("&&", []tree{yes, yes}), same, constant(nil))); v != Value(list) {
		t.Errorf("the list came back as %#v", v)
	}
}

func TestExprCallsEveryKindOfHelperInOrderWithoutAllocating(t *testing.T) {
	var seen [6]Value
	test := shortCircuit("||", []tree{
		helper(func() bool { seen[0] = true; return false }),
		helper(func(a any) bool { seen[1] = a; return false }, constant(nil)),
		helper(func(a, b any) bool { seen[2], seen[3] = a, b; return true }, constant(1), helper(func() any { return 2 })),
		helper(func() bool { seen[4] = true; return true }),
	})
	second := helper(func(_, b any) any { return b }, constant(3), constant(4))
	run := compiled(New(Options{}), conditional(test, helper(func(a any) any { return a }, second), constant(nil)))
	allocations := testing.AllocsPerRun(10, func() { seen[5], _ = run() })
	if allocations != 0 || seen != [6]Value{true, nil, 1, 2, nil, 4} {
		t.Errorf("%v allocations, and the helpers saw %v", allocations, seen)
	}
}

func TestExprReturnsPanicsAndCanRunAgain(t *testing.T) {
	in := New(Options{})
	ours, passed := errors.New("ours"), limit.TooDeep()
	var fail func()
	run := compiled(in, helper(func(_, _ any) any { fail(); return 1 }, constant(1), constant(2)))
	for want, failure := range map[error]func(){ours: func() { in.must(nil, ours) }, passed: func() { panic(passed) }, nil: func() {}} {
		fail = failure
		if _, err := run(); !errors.Is(err, want) || in.running != 0 {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestExprsOwnOperatorsAreRefused(t *testing.T) {
	if _, err := New(Options{}).assemble(shortCircuit("/", []tree{constant(7), constant(2)})); err == nil {
		t.Error("expr's division was accepted")
	}
}
