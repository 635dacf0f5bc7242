package resource

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// unaryRule is a kind of deduction.
type unaryRule uint8

const (
	preceded unaryRule = iota
	notLast
	edgeFound
	crowded
)

// unaryNote says which rule acted on which task, and the deadline that it used.
type unaryNote struct {
	rule      unaryRule
	backwards bool
	task      int32
	deadline  int
}

func (d *disjunctive) note(e *engine.Engine, rule unaryRule, task, deadline int) engine.Hint {
	return d.notes.Add(e, unaryNote{rule, d.backwards, int32(task), deadline})
}

// Explain finds the fewest tasks to which the rule applies, and gives them the widest
// window in which it still does (Vilím, Computing explanations for the unary resource, 2005).
func (d *disjunctive) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	n := d.notes.At(h)
	for i, x := range d.starts {
		d.past[i].set(x, r.Min(x), r.Max(x), r.Min(d.durations[i]))
		if n.backwards {
			d.past[i].mirror()
		}
	}
	if _, bound := a.Bound(); !d.explainRule(r, n, bound) {
		// A duration grew during the run, as one that is also a start can.
		for i, x := range d.starts {
			r.AddBounds(x)
			r.AddMin(d.durations[i])
		}
	}
}

func (d *disjunctive) explainRule(r *engine.Reason, n unaryNote, bound int) bool {
	if n.rule == crowded {
		d.gather(n, func(u *unaryTask) bool { return u.latest+u.length <= n.deadline })
		set, work := d.reaching(n.deadline + 1)
		if set != nil {
			d.addDue(r, set, set[0].Value, set[0].Value+work-1)
		}
		return set != nil
	}
	t := &d.past[n.task]
	d.addLength(r, int(n.task))
	switch n.rule {
	case preceded:
		return d.explainPrecedence(r, n, bound-t.shift)
	case notLast:
		return d.explainNotLast(r, n, t.length-bound-t.shift)
	default:
		return d.explainEdge(r, n, bound-t.shift)
	}
}

func (d *disjunctive) explainPrecedence(r *engine.Reason, n unaryNote, start int) bool {
	t := &d.past[n.task]
	pivot := t.earliest + t.length - 1
	d.gather(n, func(u *unaryTask) bool { return u.latest <= pivot })
	set, work := d.reaching(start)
	r.Add(t.startsFrom(t.earliest))
	d.addStarting(r, set, start-work, pivot)
	return set != nil
}

func (d *disjunctive) explainNotLast(r *engine.Reason, n unaryNote, end int) bool {
	t := &d.past[n.task]
	d.gather(n, func(u *unaryTask) bool { return u.latest <= end })
	set, work := d.reaching(t.latest + 1)
	r.AddMax(t.x)
	d.addStarting(r, set, t.latest+1-work, end)
	return set != nil
}

// explainEdge names the tasks that keep this one from ending by the deadline, then those that it must wait for.
func (d *disjunctive) explainEdge(r *engine.Reason, n unaryNote, start int) bool {
	t := &d.past[n.task]
	d.gather(n, func(u *unaryTask) bool { return u.latest+u.length <= n.deadline })
	first, from, work := len(d.members), t.earliest, t.length
	for from+work <= n.deadline {
		first--
		if first < 0 {
			return false
		}
		from = min(from, d.members[first].Value)
		work += d.past[d.members[first].Index].length
	}
	r.Add(t.startsFrom(n.deadline + 1 - work))
	d.addDue(r, d.members[first:], n.deadline+1-work, n.deadline)
	set, work := d.reaching(start)
	d.addDue(r, set, start-work, n.deadline)
	return set != nil
}

// gather lists the other tasks that pass a test, by earliest start.
func (d *disjunctive) gather(n unaryNote, test func(*unaryTask) bool) {
	d.members = d.members[:0]
	for j := range d.past {
		if u := &d.past[j]; j != int(n.task) && u.length >= d.shortest && test(u) {
			d.members = append(d.members, toolkit.Ranked{Value: u.earliest, Index: j})
		}
	}
	toolkit.SortRanked(d.members)
}

// reaching returns the fewest of the last gathered tasks that cannot all end before a
// time, with their total duration, or nil.
func (d *disjunctive) reaching(time int) (set []toolkit.Ranked, work int) {
	for k, m := range slices.Backward(d.members) {
		work += d.past[m.Index].length
		if m.Value+work >= time {
			return d.members[k:], work
		}
	}
	return nil, 0
}

// addStarting says that some tasks start between two times.
func (d *disjunctive) addStarting(r *engine.Reason, set []toolkit.Ranked, from, by int) {
	for _, m := range set {
		r.Add(d.past[m.Index].startsFrom(from))
		r.Add(d.past[m.Index].startsBy(by))
		d.addLength(r, m.Index)
	}
}

// addDue says that some tasks run between two times.
func (d *disjunctive) addDue(r *engine.Reason, set []toolkit.Ranked, from, deadline int) {
	for k, m := range set {
		d.addStarting(r, set[k:k+1], from, deadline-d.past[m.Index].length)
	}
}

func (d *disjunctive) addLength(r *engine.Reason, task int) {
	if len(d.flexible) > 0 {
		r.Add(engine.Ge(d.durations[task], d.past[task].length))
	}
}
