package inspect

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// This file shows the variables and the constraints of problems.

func showVars(c *call) (any, error) {
	var ints []*solver.IntVar
	var sets []*solver.SetVar
	if pb, ok := c.Args[0].(*host.Problem); ok {
		ints, sets = pb.IntVars(), pb.SetVars()
	} else {
		var err error
		if ints, sets, err = variablesIn(c.Args[0]); err != nil {
			return nil, err
		}
	}
	r := newReport(c)
	if len(ints)+len(sets) == 0 {
		r.note("There is no variable to show.")
	}
	r.add(r.Domains(host.Map(firstRows(ints), domainView)))
	r.noteLeftOut(len(ints), "integer variables", "a list of variables chooses others")
	r.add(r.SetDomains(host.Map(firstRows(sets), setDomainView)))
	r.noteLeftOut(len(sets), "set variables", "a list of variables chooses others")
	return r.print()
}

// variablesIn returns the variables of an argument that is a variable, a list of them or a list of such lists.
func variablesIn(arg any) (ints []*solver.IntVar, sets []*solver.SetVar, err error) {
	for _, v := range flattened(arg) {
		if err := v.(host.Variable).Err(); err != nil {
			return nil, nil, err
		}
		if x, ok := v.(host.IntVar); ok {
			ints = append(ints, x.IntVar)
		} else {
			sets = append(sets, v.(host.SetVar).SetVar)
		}
	}
	return ints, sets, nil
}

func flattened(v any) []any {
	if _, ok := v.(host.Variable); ok {
		return []any{v}
	}
	return slices.Concat(host.Map(eval.Slice[any](v), flattened)...)
}

func domainView(x *solver.IntVar) view.Domain {
	return view.Domain{
		Name: x.Name(), Values: rangesView(x.Domain()),
		Before: rangesView(x.PreviousDomain()), Initial: rangesView(x.Declared()),
	}
}

func setDomainView(s *solver.SetVar) view.SetDomain {
	kernel, envelope := s.PreviousDomain()
	return view.SetDomain{
		Name: s.Name(), Kernel: view.RangesOf(s.Kernel()...), Envelope: view.RangesOf(s.Envelope()...),
		KernelBefore: view.RangesOf(kernel...), EnvelopeBefore: view.RangesOf(envelope...),
	}
}

func rangesView(ranges []solver.Range) view.Ranges { return host.Map(ranges, rangeView) }
func rangeView(r solver.Range) view.Range          { return view.Range{Min: r.Lo, Max: r.Hi} }

func showConstraints(c *call) (result any, err error) {
	pb, ok := c.Args[0].(*host.Problem)
	if !ok {
		return listConstraints(c)
	}
	err = pb.Experiment(func() (err error) { // judging a user's filter runs it, which is no step for undo
		result, err = listConstraints(c)
		return err
	})
	return result, err
}

func listConstraints(c *call) (any, error) {
	var states iter.Seq2[solver.Constraint, solver.State]
	on, onVariable := c.Args[0].(host.Variable)
	if pb, ok := c.Args[0].(*host.Problem); ok {
		states = pb.States()
	} else if !onVariable {
		states = statesOf(host.ConstraintsArg(c, 0))
	} else if states = on.Problem().States(); on.Err() != nil {
		return nil, on.Err()
	}
	var rows [][]string
	var counts [solver.NotPosted + 1]int
	place, total := 0, 0
	for k, state := range states {
		if err := c.Poll(); err != nil {
			return nil, err
		}
		if place++; onVariable && !involves(k, on) {
			continue
		}
		counts[state]++
		if total++; total <= maxRows {
			rows = append(rows, []string{strconv.Itoa(place), k.String(), state.String()})
		}
	}
	r := newReport(c)
	if total == 0 {
		r.note("There is no constraint to show.")
		return r.print()
	}
	r.add(r.Table([]string{"#", "constraint", "state"}, rows))
	if r.noteLeftOut(total, "constraints", "a variable or a list of constraints chooses others"); total > maxRows {
		r.note("In all: %s.", stateCounts(counts[:]))
	}
	return r.print()
}

func statesOf(constraints []solver.Constraint) iter.Seq2[solver.Constraint, solver.State] {
	return func(yield func(solver.Constraint, solver.State) bool) {
		for _, k := range constraints {
			state := solver.NotPosted
			if p := k.Problem(); p != nil {
				state = p.State(k)
			}
			if !yield(k, state) {
				return
			}
		}
	}
}

func involves(k solver.Constraint, v host.Variable) bool {
	ints, sets := k.Vars()
	if x, ok := v.(host.IntVar); ok {
		return slices.Contains(ints, x.IntVar)
	}
	return slices.Contains(sets, v.(host.SetVar).SetVar)
}

// stateCounts writes "3 open, 1 entailed".
func stateCounts(counts []int) string {
	var parts []string
	for state, n := range counts {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, solver.State(state)))
		}
	}
	return strings.Join(parts, ", ")
}

func showProblems(c *call) (any, error) {
	m, r := host.RegistryOf(c.Interp), newReport(c)
	if len(m.Listed()) == 0 {
		r.note("There is no problem yet; makeProblem makes one.")
		return r.print()
	}
	rows := host.Map(m.Listed(), func(pb *host.Problem) []string {
		name := pb.Name()
		if pb == m.Active() {
			name += " (active)"
		}
		variables := len(pb.IntVars()) + len(pb.SetVars())
		return append([]string{name, globalHolding(c, pb)}, host.Map([]int{variables, pb.CountFixed(), len(pb.Constraints()), pb.Depth()}, strconv.Itoa)...)
	})
	r.add(r.Table([]string{"problem", "global", "variables", "fixed", "constraints", "world"}, rows))
	if len(m.Listed()) == host.MaxListed {
		r.note("Only the last %d problems are listed.", host.MaxListed)
	}
	return r.print()
}
