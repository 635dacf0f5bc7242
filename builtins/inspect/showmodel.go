package inspect

import (
	"strconv"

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
		ints, sets, err = variablesIn(c.Args[0])
		if err != nil {
			return nil, err
		}
	}
	return domainsReport(c.Interp, ints, sets).show(c)
}

func domainsReport(in *eval.Interp, ints []*solver.IntVar, sets []*solver.SetVar) report {
	var r report
	if len(ints)+len(sets) == 0 {
		r.note("There is no variable to show.")
	}
	if len(ints) > 0 {
		domains := host.Map(firstRows(ints), domainView)
		for i, source := range sourcesOf(in, firstRows(ints)) {
			domains[i].Source = source
		}
		r.add(view.Domains(domains))
	}
	r.noteLeftOut(len(ints), "integer variables", "a list of variables chooses others")
	if len(sets) > 0 {
		r.add(view.SetDomains(host.Map(firstRows(sets), setDomainView)).Table())
	}
	r.noteLeftOut(len(sets), "set variables", "a list of variables chooses others")
	return r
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

func domainView(x *solver.IntVar) view.Domain {
	return view.Domain{
		Name: x.Name(), Labels: x.Labels(), Values: rangesView(x.Domain()),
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

func showProblems(c *call) (any, error) {
	m, r := host.RegistryOf(c.Interp), report{}
	if len(m.Listed()) == 0 {
		r.note("There is no problem yet; makeProblem makes one.")
		return r.show(c)
	}
	rows := host.Map(m.Listed(), func(pb *host.Problem) []string {
		name := pb.Name()
		if pb == m.Active() {
			name += " (active)"
		}
		variables := len(pb.IntVars()) + len(pb.SetVars())
		return append([]string{name, globalHolding(c.Interp, pb)}, host.Map([]int{variables, pb.CountFixed(), len(pb.Constraints()), pb.Depth()}, strconv.Itoa)...)
	})
	r.add(view.Table{Header: []string{"problem", "global", "variables", "fixed", "constraints", "world"}, Rows: rows})
	if len(m.Listed()) == host.MaxListed {
		r.note("Only the last %d problems are listed.", host.MaxListed)
	}
	return r.show(c)
}
