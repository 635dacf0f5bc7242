package compare

import "github.com/chocorepl/chocorepl/builtins/portable"

// A plan orders the constraints of a model as its variables become known, starting from the outputs.
type plan struct {
	model   *portable.Model
	watched [][]int // by variable, the constraints on it
	related []bool  // by variable: constraints lead from it to an output
	known   []bool
	unknown []int  // by constraint, how many of its variables are not known
	done    []bool // by constraint: it was claimed, or it is a definition

	ready, nearlyReady []int // constraints with no unknown variable, and with one
}

func newPlan(m *portable.Model) plan {
	p := plan{
		model: m, watched: make([][]int, len(m.Variables)), related: make([]bool, len(m.Variables)), known: make([]bool, len(m.Variables)),
		unknown: make([]int, len(m.Constraints)), done: make([]bool, len(m.Constraints)),
	}
	for k, c := range m.Constraints {
		for _, x := range c.Scope {
			p.watched[x] = append(p.watched[x], k)
		}
		p.unknown[k] = len(c.Scope)
	}
	p.markRelated()
	for k := range m.Constraints {
		if p.isRelated(k) {
			p.queue(k)
		}
	}
	return p
}

func (p *plan) markRelated() {
	seen := make([]bool, len(p.model.Constraints))
	for waiting := append([]int{}, p.model.Outputs...); len(waiting) > 0; waiting = waiting[1:] {
		x := waiting[0]
		if p.related[x] {
			continue
		}
		p.related[x] = true
		for _, k := range p.watched[x] {
			if !seen[k] {
				seen[k] = true
				waiting = append(waiting, p.model.Constraints[k].Scope...)
			}
		}
	}
}

func (p *plan) isRelated(k int) bool {
	scope := p.model.Constraints[k].Scope
	return len(scope) == 0 || p.related[scope[0]]
}

func (p *plan) hasUnrelated() bool {
	for k := range p.model.Constraints {
		if !p.isRelated(k) {
			return true
		}
	}
	return false
}

func (p *plan) queue(k int) {
	switch p.unknown[k] {
	case 0:
		p.ready = append(p.ready, k)
	case 1:
		p.nearlyReady = append(p.nearlyReady, k)
	}
}

// learn notes that a variable has become known.
func (p *plan) learn(x int) {
	p.known[x] = true
	for _, k := range p.watched[x] {
		p.unknown[k]--
		p.queue(k)
	}
}

// steps visits the constraints whose variables are all known, with None. When none of those is left,
// it visits one that might define its last unknown variable, with that variable.
func (p *plan) steps(yield func(constraint, unknown int) bool) {
	for len(p.ready)+len(p.nearlyReady) > 0 {
		queue := &p.ready
		if len(p.ready) == 0 {
			queue = &p.nearlyReady
		}
		k := (*queue)[0]
		*queue = (*queue)[1:]
		if p.done[k] {
			continue
		}
		p.done[k] = p.unknown[k] == 0
		if !yield(k, p.lastUnknown(k)) {
			return
		}
	}
}

func (p *plan) lastUnknown(k int) int {
	for _, x := range p.model.Constraints[k].Scope {
		if !p.known[x] {
			return x
		}
	}
	return None
}

// leftovers are the constraints that the steps did not deal with.
func (p *plan) leftovers() (constraints []int) {
	for k, done := range p.done {
		if !done && p.isRelated(k) {
			constraints = append(constraints, k)
		}
	}
	return constraints
}
