package search

import "math"

// plainSearch is depth-first search without learning, as a helper. Where nogoods prune
// little, it gets through the tree ten or twenty times faster than a search that learns them.
type plainSearch struct {
	*explorer
	team *team
	done float64 // about what part of the tree it has finished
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
	for until := p.work() + work; p.err == nil && p.work() < until; {
		result := p.advance()
		if result == exhausted && p.err == nil {
			return proved
		}
	}
	p.done = p.finishedPart()
	return undecided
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

// promise is high when the end of the tree is in sight, which is within a few dozen times the work done so far.
func (p *plainSearch) promise() float64 {
	const inSight, boost = 30, 40
	if float64(p.work())*(1-p.done) < inSight*p.done*float64(p.team.lead.work()+p.work()) {
		return boost
	}
	return 1
}
