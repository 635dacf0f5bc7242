package builtins

import (
	"errors"
	"testing"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

const awkwardValues = `
Pt <: thing(x:integer, l:list)
T[i:(1 .. 2)] : any := 0
[samples() -> list(0, -1, 2, 9223372036854775807, -9223372036854775808, 1e300, "", "~S", 'a', symbol!("s"), true,
   unknown, nil, list(1, 2), list("a", list()), {}, {1, 2}, tuple(), tuple(integer, 1), (1 .. 3), (3 .. 1),
   (0 .. 9223372036854775807), integer, list[Pt], (Pt U {1}), Pt, Pt(), T, x, l, <, lambda[(a, b) true], stdout, choco, system)]`

// Signatures are the only guard of a builtin's type assertions, so every builtin
// is called on every combination of up to three awkward values that it accepts.
func TestNoArgumentsMakeABuiltinPanic(t *testing.T) {
	s := NewSession(session.Options{NoFiles: true})
	if err := s.RunText(t.Context(), "samples", awkwardValues); err != nil {
		t.Fatal(err)
	}
	in := s.Interp()
	list, err := in.Apply(in.Function("samples"))
	if err != nil {
		t.Fatal(err)
	}
	samples := list.(*value.List).Items
	var try func(f *eval.Function, args []any)
	try = func(f *eval.Function, args []any) {
		if f.Find(args...) != nil {
			fresh := value.ListOf(args).Items
			for i, arg := range fresh {
				if arg != any(value.Nil) {
					fresh[i] = value.Copy(arg)
				}
			}
			_, err := in.Apply(f, fresh...)
			if _, ours := errors.AsType[*eval.InternalError](err); ours {
				t.Fatalf("%s on %s: %v", f, value.Brief(value.NewList(args)), err)
			}
		}
		if len(args) < 2 || len(args) == 2 && eval.Takes(f, 3) && !eval.Takes(f, 9) {
			for _, sample := range samples {
				try(f, append(args, sample))
			}
		}
	}
	for _, name := range s.Names() {
		try(in.Function(name), nil)
	}
	if len(value.Nil.Items) != 0 || value.Nil.Of != nil {
		t.Errorf("nil has become %v", value.Nil)
	}
}
