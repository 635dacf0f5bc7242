package resource

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// unaryTask is a task at its least duration, seen forwards or backwards in time.
// Backwards, it starts at minus its end, so one set of rules serves both bounds.
type unaryTask struct {
	x                engine.Var // the start, or its negation
	shift            int        // the task starts at x - shift
	earliest, latest int        // the bounds of that start
	length           int
}

func (t *unaryTask) startsFrom(time int) engine.Atom { return engine.Ge(t.x, time+t.shift) }
func (t *unaryTask) startsBy(time int) engine.Atom   { return engine.Le(t.x, time+t.shift) }
func (t *unaryTask) alone() thetaNode                { return thetaNode{t.length, t.earliest + t.length} }

func (t *unaryTask) set(x engine.Var, earliest, latest, length int) {
	t.x, t.shift, t.earliest, t.latest, t.length = x, 0, earliest, latest, length
}

func (t *unaryTask) mirror() {
	t.x, t.shift = t.x.Neg(), t.length-t.shift
	t.earliest, t.latest = -t.latest-t.length, -t.earliest-t.length
}

// disjunctive keeps tasks from overlapping, by the O(n log n) rules of Vilím (Global
// constraints in scheduling, 2007): detectable precedences, not-first and not-last,
// overload checking and edge finding.
type disjunctive struct {
	starts, durations []engine.Var
	flexible          []int // the tasks whose duration is not a constant
	shortest          int   // a task shorter than this is ignored

	// The tasks as this run sees them, and those that matter in four orders.
	tasks                                     []unaryTask
	backwards                                 bool
	byStart, byLatestStart, byEnd, byDeadline []toolkit.Ranked
	sorted                                    [4][]toolkit.Ranked // the same orders, of all the tasks
	leaf                                      []int               // by task: its place in byStart
	leaves                                    []thetaNode
	tree                                      thetaLambdaTree

	notes   toolkit.Notebook[unaryNote]
	past    []unaryTask
	members []toolkit.Ranked
}

// NewDisjunctive returns the propagator of: no two tasks overlap, and durations are at least 0.
// A task of duration 0 may stand anywhere, or if strict anywhere but inside another.
func NewDisjunctive(e *engine.Engine, starts, durations []engine.Var, strict bool) engine.Propagator {
	n := len(starts)
	d := &disjunctive{
		starts: starts, durations: durations, shortest: 1,
		tasks: make([]unaryTask, n), past: make([]unaryTask, n), leaf: make([]int, n),
	}
	if strict {
		d.shortest = 0
	}
	for i, x := range durations {
		if lo, hi := e.Declared(x); lo != hi || lo < 0 {
			d.flexible = append(d.flexible, i)
		}
	}
	for k := range d.sorted {
		d.sorted[k] = toolkit.Unsorted(n)
	}
	return d
}

func (d *disjunctive) Subscribe(s *engine.Subscriber) {
	s.OnEach(d.starts, engine.Bounds)
	s.OnEach(d.durations, engine.MinRose)
	s.Cost(engine.Quadratic)
}

// Propagate stops at the first rule that prunes: cheaper propagators come first, and it runs again.
func (d *disjunctive) Propagate(e *engine.Engine) bool {
	for _, i := range d.flexible {
		if x := d.durations[i]; e.Min(x) < 0 && !e.SetMin(x, 0, e.Because()) {
			return false
		}
	}
	d.load(e)
	if !d.boundDurations(e) || !e.Spend(len(d.tasks)) {
		return false
	}
	events := e.TrailLength()
	for _, rule := range [...]func(*disjunctive, *engine.Engine) bool{
		(*disjunctive).detectPrecedences, (*disjunctive).findEdges, (*disjunctive).ruleOutLast,
	} {
		if len(d.byStart) < 2 || e.TrailLength() > events {
			break
		}
		if !rule(d, e) {
			return false
		}
		d.mirror()
		if !rule(d, e) {
			return false
		}
	}
	return true
}

func (d *disjunctive) load(e *engine.Engine) {
	tasks := d.tasks
	for i, x := range d.starts {
		tasks[i].set(x, e.Min(x), e.Max(x), e.Min(d.durations[i]))
	}
	starts, latestStarts, ends, dues := d.sorted[0], d.sorted[1], d.sorted[2], d.sorted[3]
	for k := range tasks {
		starts[k].Value = tasks[starts[k].Index].earliest
		latestStarts[k].Value = tasks[latestStarts[k].Index].latest
		ends[k].Value = tasks[ends[k].Index].earliest + tasks[ends[k].Index].length
		dues[k].Value = tasks[dues[k].Index].latest + tasks[dues[k].Index].length
	}
	for _, order := range d.sorted {
		toolkit.SortRanked(order)
	}
	d.backwards = false
	d.chooseTasks()
	d.byLatestStart = d.chosen(d.byLatestStart, latestStarts)
	d.byEnd = d.chosen(d.byEnd, ends)
	d.byDeadline = d.chosen(d.byDeadline, dues)
}

// chooseTasks fills byStart. It leaves out the tasks whose window meets no other, as
// most do deep in a search.
func (d *disjunctive) chooseTasks() {
	d.byStart = d.byStart[:0]
	starts, busyUntil := d.sorted[0], thetaNever
	for k, s := range starts {
		t := &d.tasks[s.Index]
		due := t.latest + t.length
		d.leaf[s.Index] = -1
		if t.length < d.shortest {
			continue
		}
		if s.Value < busyUntil || k+1 < len(starts) && starts[k+1].Value < due {
			d.leaf[s.Index] = len(d.byStart)
			d.byStart = append(d.byStart, s)
		}
		busyUntil = max(busyUntil, due)
	}
}

func (d *disjunctive) chosen(into, order []toolkit.Ranked) []toolkit.Ranked {
	into = into[:0]
	for _, t := range order {
		if d.leaf[t.Index] >= 0 {
			into = append(into, t)
		}
	}
	return into
}

// mirror turns time round.
func (d *disjunctive) mirror() {
	d.backwards = !d.backwards
	d.byStart, d.byDeadline = mirrorOrder(d.byDeadline), mirrorOrder(d.byStart)
	d.byEnd, d.byLatestStart = mirrorOrder(d.byLatestStart), mirrorOrder(d.byEnd)
	for k, s := range d.byStart {
		d.tasks[s.Index].mirror()
		d.leaf[s.Index] = k
	}
}

func mirrorOrder(order []toolkit.Ranked) []toolkit.Ranked {
	for i, j := 0, len(order)-1; i <= j; i, j = i+1, j-1 {
		a, b := order[i], order[j]
		order[i], order[j] = toolkit.Ranked{Value: -b.Value, Index: b.Index}, toolkit.Ranked{Value: -a.Value, Index: a.Index}
	}
	return order
}

// addStartingBefore adds to Θ the waiting tasks that must start before a time, and
// returns the new number of tasks in Θ.
func (d *disjunctive) addStartingBefore(time, added int) int {
	for ; added < len(d.byLatestStart) && d.byLatestStart[added].Value < time; added++ {
		j := d.byLatestStart[added].Index
		d.tree.set(d.leaf[j], d.tasks[j].alone())
	}
	return added
}

// detectPrecedences starts each task after all those that must start before it can end.
func (d *disjunctive) detectPrecedences(e *engine.Engine) bool {
	d.tree.reset(len(d.byStart))
	added := 0
	for _, end := range d.byEnd {
		added = d.addStartingBefore(end.Value, added)
		t := &d.tasks[end.Index]
		if d.tree.end() <= t.earliest {
			continue
		}
		start := d.tree.endWithout(d.leaf[end.Index])
		if start > t.earliest && !e.SetMin(t.x, start+t.shift, d.note(e, preceded, end.Index, 0)) {
			return false
		}
	}
	return true
}

// ruleOutLast ends a task by the latest start of some others, when it cannot follow them all.
func (d *disjunctive) ruleOutLast(e *engine.Engine) bool {
	d.tree.reset(len(d.byStart))
	added := 0
	for _, due := range d.byDeadline {
		added = d.addStartingBefore(due.Value, added)
		t := &d.tasks[due.Index]
		if d.tree.end() <= t.latest || d.tree.endWithout(d.leaf[due.Index]) <= t.latest {
			continue
		}
		last := d.byLatestStart[added-1]
		if last.Index == due.Index {
			last = d.byLatestStart[added-2]
		}
		if !e.SetMax(t.x, last.Value-t.length+t.shift, d.note(e, notLast, due.Index, last.Value)) {
			return false
		}
	}
	return true
}

// findEdges takes each deadline in turn, with Θ the tasks due by then. They must fit, and
// a task that cannot join them without passing the deadline follows them all.
func (d *disjunctive) findEdges(e *engine.Engine) bool {
	d.leaves = d.leaves[:0]
	for _, s := range d.byStart {
		d.leaves = append(d.leaves, d.tasks[s.Index].alone())
	}
	tree := &d.tree
	tree.fill(d.leaves)
	for k := len(d.byDeadline) - 1; k >= 0; k-- {
		due := d.byDeadline[k]
		if tree.end() > due.Value {
			return e.Fail(d.note(e, crowded, -1, due.Value))
		}
		for tree.joinedEnd() > due.Value {
			leaf := tree.culprit()
			i := d.byStart[leaf].Index
			t := &d.tasks[i]
			if tree.end() > t.earliest && !e.SetMin(t.x, tree.end()+t.shift, d.note(e, edgeFound, i, due.Value)) {
				return false
			}
			tree.setLambda(leaf, thetaEmpty)
		}
		// Only a task that might be pushed by those left in Θ need go to Λ.
		candidate := thetaEmpty
		if t := &d.tasks[due.Index]; k > 0 && t.earliest < min(t.latest, d.byDeadline[k-1].Value) {
			candidate = t.alone()
		}
		tree.setLambda(d.leaf[due.Index], candidate)
	}
	return true
}

// boundDurations ends a task by the latest start of any that cannot come before it.
func (d *disjunctive) boundDurations(e *engine.Engine) bool {
	for _, i := range d.flexible {
		t, x := &d.tasks[i], d.durations[i]
		for _, next := range d.sorted[1] {
			room := max(next.Value-t.earliest, 0)
			if room >= e.Max(x) {
				break
			}
			u := &d.tasks[next.Index]
			if next.Index == i || u.length < d.shortest || u.earliest+u.length <= t.latest {
				continue
			}
			if !e.SetMax(x, room, e.Because(t.startsFrom(u.latest-room), t.startsBy(t.latest), u.startsBy(u.latest),
				u.startsFrom(t.latest+1-u.length), engine.Ge(d.durations[next.Index], u.length))) {
				return false
			}
		}
		if !e.Spend(len(d.tasks) / 8) {
			return false
		}
	}
	return true
}
