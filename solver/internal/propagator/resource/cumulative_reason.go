package resource

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// cumulativeRule is a kind of deduction.
type cumulativeRule uint8

const (
	pushedLater cumulativeRule = iota
	pushedEarlier
	shortened
	lowered
	raisedCapacity
	tooHigh
	overloaded
)

// cumulativeNote says which rule acted on which task, because of the times from up to to.
type cumulativeNote struct {
	rule     cumulativeRule
	task     int32
	from, to int
}

func (c *cumulative) note(e *engine.Engine, rule cumulativeRule, task, from, to int) engine.Hint {
	if !e.Recording() {
		return engine.Default
	}
	return c.notes.Add(e, cumulativeNote{rule, int32(task), from, to})
}

// cumulativeShare is what a task is sure to use of a window.
type cumulativeShare struct{ task, length, demand, overlap int }

// Explain names just enough tasks to fill the resource at one time, each by the widest
// bounds that keep it there (Schutt et al., Explaining the cumulative propagator, 2011).
func (c *cumulative) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	n := c.notes.At(h)
	_, bound := a.Bound()
	switch n.rule {
	case raisedCapacity:
		c.explainHeight(r, n, bound)
	case overloaded:
		c.explainEnergy(r, n)
	default:
		c.explainTask(r, n, bound)
	}
}

// explainTask explains a change to a task. An upper bound comes negated.
func (c *cumulative) explainTask(r *engine.Reason, n cumulativeNote, bound int) {
	t := &c.tasks[n.task]
	length, demand, limit := r.Min(t.duration), r.Min(t.height), r.Max(c.capacity)
	r.Add(engine.Le(c.capacity, limit))
	switch n.rule {
	case tooHigh:
		r.Add(engine.Ge(t.height, limit+1))
		if length > 0 {
			r.Add(engine.Ge(t.duration, 1))
		}
		return
	case pushedLater:
		n.to = min(n.to, max(bound, n.from+1))
		r.Add(engine.Ge(t.start, n.from+1-length))
	case pushedEarlier:
		n.from = max(n.from, min(length-bound, n.to-1))
		r.Add(engine.Le(t.start, n.to-1))
	case shortened:
		r.Add(engine.Ge(t.start, n.from+bound))
		r.Add(engine.Le(t.start, n.from))
		length = 0
	case lowered:
		r.Add(engine.Ge(t.start, n.to-length))
		r.Add(engine.Le(t.start, n.from))
		demand = 1 - bound
	}
	if t.flexible && n.rule != shortened {
		r.Add(engine.Ge(t.duration, length))
	}
	if t.flexible && n.rule != lowered {
		r.Add(engine.Ge(t.height, demand))
	}
	c.explainHeight(r, n, limit+1-demand)
}

// explainHeight names other tasks that run all through the note's times, and reach a height together.
func (c *cumulative) explainHeight(r *engine.Reason, n cumulativeNote, height int) {
	c.shares = c.shares[:0]
	for i := range c.tasks {
		t := &c.tasks[i]
		if r.Max(t.start) > n.from || i == int(n.task) {
			continue
		}
		length, demand := t.length, t.demand
		if t.flexible {
			length, demand = r.Min(t.duration), r.Min(t.height)
		}
		if r.Min(t.start)+length >= n.to && demand > 0 {
			c.shares = append(c.shares, cumulativeShare{i, length, demand, n.to - n.from})
			height -= demand
		}
	}
	for _, s := range c.shares {
		if height+s.demand <= 0 {
			height += s.demand
		} else {
			c.addShare(r, n, s)
		}
	}
}

// explainEnergy names tasks that need more of the note's window than there is.
func (c *cumulative) explainEnergy(r *engine.Reason, n cumulativeNote) {
	r.AddMax(c.capacity)
	excess := -r.Max(c.capacity) * (n.to - n.from)
	for i := 0; i < len(c.tasks) && excess <= 0; i++ {
		t := &c.tasks[i]
		s := cumulativeShare{task: i, length: r.Min(t.duration), demand: r.Min(t.height)}
		s.overlap = min(s.length, n.to-n.from, r.Min(t.start)+s.length-n.from, n.to-r.Max(t.start))
		if s.overlap > 0 && s.demand > 0 {
			s.overlap = min(s.overlap, 1-excess/s.demand)
			excess += s.overlap * s.demand
			c.addShare(r, n, s)
		}
	}
}

func (c *cumulative) addShare(r *engine.Reason, n cumulativeNote, s cumulativeShare) {
	t := &c.tasks[s.task]
	r.Add(engine.Ge(t.start, n.from+s.overlap-s.length))
	r.Add(engine.Le(t.start, n.to-s.overlap))
	if t.flexible {
		r.Add(engine.Ge(t.duration, s.length))
		r.Add(engine.Ge(t.height, s.demand))
	}
}
