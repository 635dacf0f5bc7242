package search

import "math"

// plainSearch is depth-first search without learning, as a helper. Where nogoods prune
// little, it gets through the tree ten or twenty times faster than a search that learns them.
type plainSearch struct {
	*explorer
	team *team
	pace pace
}

func startPlainSearch(t *team, name string) strategy {
	program := t.lead.clone()
	if program == nil {
		return nil
	}
	branchings := t.lead.portable()
	for i := range branchings {
		if b := &branchings[i]; b.Kind == Activity {
			*b = Branching{Kind: Split, Vars: b.Vars, Value: ValueChooser{Rule: MiddleValue}, Threshold: 1}
		}
	}
	x := t.newHelper(program, name, branchings, plainDepthFirst, oneTree{})
	x.guided, x.partial = true, true
	x.enter(t.root)
	return &plainSearch{explorer: x, team: t}
}

func (p *plainSearch) turn(work int64) verdict {
	result := p.advanceBy(work)
	p.pace.note(p.work(), p.finishedPart())
	return result
}

// finishedPart estimates it as if each branch held half of what is below its node (Kilby et
// al., 2006). A level of depth without an open choice point is a last branch, so its first half is done.
func (p *plainSearch) finishedPart() float64 {
	part := 1 - math.Ldexp(1, -p.depth)
	for _, c := range p.choices {
		part -= math.Ldexp(1, -c.depth-1)
	}
	return part
}

// promise is high when the end of the tree is in sight, or when the lead's nogoods name nearly
// all of its decisions, so that they rule out little but the node that failed.
// Its thresholds were read off traces of MiniZinc's benchmarks.
func (p *plainSearch) promise() float64 {
	const shallow = 12          // decisions, among which a backjump has few to skip
	const trial = 20 * turnWork // after that, an optimization must show some progress through the tree
	lead := p.team.lead
	switch named := float64(lead.glues) / float64(lead.levels+1); {
	case named > 0.9 && (p.options.Goal != Minimize || p.work() < trial || p.pace.reaches(1, 1000)):
		return 30
	case p.pace.reaches(1, 10):
		return 10
	case named > 0.6 && lead.levels < shallow*lead.failures:
		return 5
	default:
		return 1
	}
}
