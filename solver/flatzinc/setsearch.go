package flatzinc

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/solver"
)

// member is a value that a set may contain, with the variable that says whether it does.
type member struct {
	value int
	in    *solver.IntVar
}

func (m member) decided() bool { return m.in.Size() == 1 }

// setBranching follows a set_search: it picks a set, then puts one of its undecided values in, or leaves it out.
func (p *planner) setBranching(a annotation) solver.Branching {
	side, which, _ := strings.Cut(p.choice(a, 2), "_")
	first := solver.SelectValue(solver.LargestValue)
	if side == "outdomain" {
		first = solver.SelectValue(solver.SmallestValue)
	}
	if !slices.Contains([]string{"", "min", "max", "median", "middle", "random"}, which) {
		p.replace(a, 2, "indomain_min")
	}
	var sets [][]member
	var inOrder []*solver.IntVar
	for _, set := range p.list(a.args[0]) {
		members := p.openMembers(set)
		sets = append(sets, members)
		from := len(inOrder)
		for _, m := range members {
			inOrder = append(inOrder, m.in)
		}
		if which == "max" {
			slices.Reverse(inOrder[from:])
		}
	}
	picker := setPicker{sets: sets, rule: p.varRule(a), which: which, random: rand.New(rand.NewPCG(p.options.Seed, 0))}
	if picker.rule == solver.InputOrder && (which == "min" || which == "max") {
		return solver.AssignOrForbid(solver.SelectVarAmong(solver.InputOrder, inOrder), first) // which threads can share
	}
	return solver.AssignOrForbid(solver.SelectVarBy(picker.pick), first)
}

func (p *planner) openMembers(set value) (members []member) {
	if set.is(setVar) {
		for _, v := range p.setVars[set.n].universe {
			for _, in := range p.open([]value{p.memberOf(set, v)}) {
				members = append(members, member{v, in})
			}
		}
	}
	return members
}

// setPicker chooses among sets by their undecided values.
type setPicker struct {
	sets       [][]member
	rule       solver.VarRule
	which      string
	random     *rand.Rand
	open, best []member
}

func (s *setPicker) pick() (*solver.IntVar, error) {
	lowest := infinity
	for _, set := range s.sets {
		s.open = slices.DeleteFunc(append(s.open[:0], set...), member.decided)
		if len(s.open) == 0 {
			continue
		}
		if score := s.score(s.open); score < lowest {
			lowest, s.best, s.open = score, s.open, s.best
		}
	}
	if lowest == infinity {
		return nil, nil
	}
	switch last := len(s.best) - 1; s.which {
	case "max":
		return s.best[last].in, nil
	case "median", "middle":
		return s.best[last/2].in, nil
	case "random":
		return s.best[s.random.IntN(last+1)].in, nil
	default:
		return s.best[0].in, nil
	}
}

// score is what the rule minimises.
func (s *setPicker) score(open []member) int {
	switch s.rule {
	case solver.InputOrder:
		return 0
	case solver.LargestDomain:
		return -len(open)
	case solver.SmallestMin:
		return open[0].value
	case solver.LargestMax:
		return -open[len(open)-1].value
	case solver.LargestRegret:
		return open[0].value - open[min(1, len(open)-1)].value
	case solver.LargestDegree:
		return -open[0].in.Degree()
	case solver.RandomVar:
		return s.random.IntN(infinity)
	default:
		return len(open)
	}
}
