package compare

import (
	"context"
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/solver"
)

// A finder searches one model, on a site of its own.
type finder struct {
	*portable.Instance
	*meter
	original *portable.Model // with an oracle that no meter counts
	outputs  []portable.Var
	seed     uint64
	last     solver.Solution // that was found
}

func newFinder(ctx context.Context, m *portable.Model) (*finder, error) {
	site, err := portable.NewSite(ctx, builtins.NewSession(session.Options{Files: files.None{}}).Interp())
	if err != nil {
		return nil, err
	}
	meter := newMeter(m)
	built, err := site.Build(ctx, meter.charging(m))
	if err != nil {
		return nil, err
	}
	return &finder{Instance: built, meter: meter, original: m, outputs: built.VarsAt(m.Outputs)}, nil
}

// find looks for a solution, and leaves the problem as it is. The status is Solved, Infeasible or Unknown.
// A plain search by some branchings comes first: most questions need no more, and it starts faster than one that learns.
func (f *finder) find(ctx context.Context, branchings ...solver.Branching) ([]portable.Domain, solver.Status, error) {
	if f.spent() {
		return f.search(ctx, hastyTicks*f.scale, branchings...)
	}
	values, status, err := f.search(ctx, quickTicks*f.scale, branchings...)
	if err != nil || status != solver.Unknown || f.spent() {
		return values, status, err
	}
	// A third, so that one hopeless question leaves something for the others.
	return f.search(ctx, f.left/3, solver.FreeSearch(solver.SelectVar(solver.SmallestDomain), branchings...))
}

func (f *finder) search(ctx context.Context, ticks int, branchings ...solver.Branching) (values []portable.Domain, status solver.Status, err error) {
	f.seed++
	depth, s := f.Site.Depth(), solver.NewSearch(f.Site.Problem, solver.Options{Branchings: branchings, Seed: f.seed})
	f.Site.Push()
	err = f.limit(ctx, ticks, s.Run)
	if solution, found := s.Best(); found {
		f.last, values = solution, f.valuesIn(solution)
	}
	return values, s.Status(), errors.Join(err, f.Site.PopTo(depth))
}

func (f *finder) valuesIn(s solver.Solution) []portable.Domain {
	values := make([]portable.Domain, len(f.outputs))
	for i, x := range f.outputs {
		values[i] = x.Value(s)
	}
	return values
}

// firstFail branches on the integers among some variables. The search completes the others.
func firstFail(vars []portable.Var, value solver.ValueRule) solver.Branching {
	var ints []*solver.IntVar
	for _, x := range vars {
		if x.Int != nil {
			ints = append(ints, x.Int)
		}
	}
	return solver.AssignOrForbid(solver.SelectVarAmong(solver.SmallestDomain, ints), solver.SelectValue(value))
}

// refusal tells why some values of the outputs are no solution. It is nil if they are one, or if that is not decided.
func (f *finder) refusal(ctx context.Context, values []portable.Domain) (why *Counterexample, decided bool, err error) {
	why = &Counterexample{values, None, None}
	for i, output := range f.Outputs {
		if !admits(f.Variables[output], values[i]) {
			why.Variable = output
			return why, true, nil
		}
	}
	f.left -= f.scale // for the propagation
	f.Site.Push()
	defer func() { err = errors.Join(err, f.Site.Pop()) }()
	err = portable.NarrowAll(f.outputs, values)
	if err == nil {
		err = f.Site.Propagate(ctx)
	}
	if failure, failed := errors.AsType[*solver.Contradiction](err); failed {
		why.Constraint = slices.IndexFunc(f.Site.Constraints(), failure.Constraint.Same)
		return why, true, nil
	} else if err != nil {
		return nil, false, err
	}
	_, status, err := f.find(ctx)
	if status != solver.Infeasible {
		why = nil
	}
	return why, status != solver.Unknown, err
}

// admits reports whether a value is in a variable's domain.
func admits(x portable.Variable, v portable.Domain) bool {
	if !x.IsSet {
		return x.Domain.Contains(v.Min())
	}
	return all(portable.Each(v.Values), x.Domain.Contains) && all(portable.Each(x.Domain.Kernel), v.Contains)
}

func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}
