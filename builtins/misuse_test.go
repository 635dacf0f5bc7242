package builtins

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/builtins/modelling"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/files"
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
	s := NewSession(session.Options{Files: files.None{}})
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

const solverValues = scripttest.SmallModel + `
other := makeProblem("other", 9)
w := makeIntVar(other, 1, 2)
Mine <: LargeBranching()
Own <: VarSelector()
algo := makeGlobalSearchMinimizer(x + y, false)
attach(algo, pb)
samples := list(pb, other, x, y, w, s, t, x + 1, x / 0, x < y, x != w, occur(1, list(x)) > 0, algo, makeGlobalSearchSolver(true),
   0, 1, 2, -1, 4, 9223372036854775807, -9223372036854775808, true, false, "", "domain", "luby", nil, (1 .. 2), (2 .. 1), {1, 3},
   list(1, 2), list(-1, 2 ^ 62), list(x, y), list(x, x), list(x, w), list(z, 0), list(x < y), list(list(1, 2), list(2, 1)), list(nil), list(list(x)),
   T, odd, rising, low, makeBinRelation(1, 2, 1, 2), makeBinTruthTest(odd), makeFreeSearch(), list(Mine()), Own(),
   makeRandomVarHeuristic(list(x, w)), makeRandomValSelector(), makeDecValIterator())`

// Calls with random arguments, of the types asked for, follow one another on the same
// problems; each constraint that one gives is posted and solved.
func TestNoSequenceOfSolverCallsPanics(t *testing.T) {
	var functions []string
	for _, topic := range []eval.Topic{
		modelling.ProblemsTopic, modelling.IntVarsTopic, modelling.SetVarsTopic, modelling.TermsTopic, modelling.ConstraintsTopic, modelling.GlobalConstraintsTopic, modelling.RelationsTopic,
		modelling.PropagationTopic, solving.SearchTopic, solving.ResultsTopic, solving.BranchingsTopic, solving.HeuristicsTopic, solving.TracingTopic,
	} {
		for _, b := range topic.Builtins {
			if !b.Abstract {
				functions = append(functions, b.Name)
			}
		}
	}
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := NewSession(session.Options{Files: files.None{}})
		if err := s.RunText(t.Context(), "samples", solverValues); err != nil {
			t.Fatal(err)
		}
		in := s.Interp()
		apply := func(name string, args ...any) any {
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			defer cancel()
			var result any
			err := in.Guard(ctx, func() (err error) { result, err = in.Apply(in.Function(name), args...); return err })
			if _, ours := errors.AsType[*eval.InternalError](err); ours {
				t.Fatalf("seed %d: %s on %s: %v", seed, name, value.Brief(value.NewList(args)), err)
			}
			return result
		}
		samples := eval.Slice[any](in.Global("samples").Value)
		for range 30 {
			name := functions[random.IntN(len(functions))]
			if args, found := fittingArguments(in.Function(name), samples, random); found {
				switch result := apply(name, args...).(type) {
				case host.Constraint:
					apply("post", samples[0], result)
					apply("solve", samples[0], true)
				case value.Host:
					samples = append(samples, result)
				}
			}
		}
	}
}

func fittingArguments(f *eval.Function, samples []any, random *rand.Rand) (args []any, found bool) {
	method := f.Methods()[random.IntN(len(f.Methods()))]
	for {
		fitting := slices.DeleteFunc(slices.Clone(samples), func(v any) bool { return !method.TakesAt(len(args), v) })
		if len(fitting) == 0 {
			return args, f.Find(args...) != nil
		}
		args = append(args, fitting[random.IntN(len(fitting))])
	}
}
