package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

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
	byStart, byLatestStart, byEnd, byDeadline []ranked
	sorted                                    [4][]ranked // the same orders, of all the tasks
	leaf                                      []int       // by task: its place in byStart
	leaves                                    []thetaNode
	tree                                      thetaLambdaTree

	notes   journal[unaryNote]
	past    []unaryTask
	members []ranked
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
		d.sorted[k] = unsorted(n)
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
		if d.mirror(); !rule(d, e) {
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
		starts[k].value = tasks[starts[k].index].earliest
		latestStarts[k].value = tasks[latestStarts[k].index].latest
		ends[k].value = tasks[ends[k].index].earliest + tasks[ends[k].index].length
		dues[k].value = tasks[dues[k].index].latest + tasks[dues[k].index].length
	}
	for _, order := range d.sorted {
		sortRanked(order)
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
		t := &d.tasks[s.index]
		due := t.latest + t.length
		d.leaf[s.index] = -1
		if t.length < d.shortest {
			continue
		}
		if s.value < busyUntil || k+1 < len(starts) && starts[k+1].value < due {
			d.leaf[s.index] = len(d.byStart)
			d.byStart = append(d.byStart, s)
		}
		busyUntil = max(busyUntil, due)
	}
}

func (d *disjunctive) chosen(into, order []ranked) []ranked {
	into = into[:0]
	for _, t := range order {
		if d.leaf[t.index] >= 0 {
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
		d.tasks[s.index].mirror()
		d.leaf[s.index] = k
	}
}

func mirrorOrder(order []ranked) []ranked {
	for i, j := 0, len(order)-1; i <= j; i, j = i+1, j-1 {
		a, b := order[i], order[j]
		order[i], order[j] = ranked{-b.value, b.index}, ranked{-a.value, a.index}
	}
	return order
}

// addStartingBefore adds to Θ the waiting tasks that must start before a time, and
// returns the new number of tasks in Θ.
func (d *disjunctive) addStartingBefore(time, added int) int {
	for ; added < len(d.byLatestStart) && d.byLatestStart[added].value < time; added++ {
		j := d.byLatestStart[added].index
		d.tree.set(d.leaf[j], d.tasks[j].alone())
	}
	return added
}

// detectPrecedences starts each task after all those that must start before it can end.
func (d *disjunctive) detectPrecedences(e *engine.Engine) bool {
	d.tree.reset(len(d.byStart))
	added := 0
	for _, end := range d.byEnd {
		added = d.addStartingBefore(end.value, added)
		t := &d.tasks[end.index]
		if d.tree.end() <= t.earliest {
			continue
		}
		start := d.tree.endWithout(d.leaf[end.index])
		if start > t.earliest && !e.SetMin(t.x, start+t.shift, d.note(e, preceded, end.index, 0)) {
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
		added = d.addStartingBefore(due.value, added)
		t := &d.tasks[due.index]
		if d.tree.end() <= t.latest || d.tree.endWithout(d.leaf[due.index]) <= t.latest {
			continue
		}
		last := d.byLatestStart[added-1]
		if last.index == due.index {
			last = d.byLatestStart[added-2]
		}
		if !e.SetMax(t.x, last.value-t.length+t.shift, d.note(e, notLast, due.index, last.value)) {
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
		d.leaves = append(d.leaves, d.tasks[s.index].alone())
	}
	tree := &d.tree
	tree.fill(d.leaves)
	for k := len(d.byDeadline) - 1; k >= 0; k-- {
		due := d.byDeadline[k]
		if tree.end() > due.value {
			return e.Fail(d.note(e, crowded, -1, due.value))
		}
		for tree.joinedEnd() > due.value {
			leaf := tree.culprit()
			i := d.byStart[leaf].index
			t := &d.tasks[i]
			if tree.end() > t.earliest && !e.SetMin(t.x, tree.end()+t.shift, d.note(e, edgeFound, i, due.value)) {
				return false
			}
			tree.setLambda(leaf, thetaEmpty)
		}
		// Only a task that might be pushed by those left in Θ need go to Λ.
		candidate := thetaEmpty
		if t := &d.tasks[due.index]; k > 0 && t.earliest < min(t.latest, d.byDeadline[k-1].value) {
			candidate = t.alone()
		}
		tree.setLambda(d.leaf[due.index], candidate)
	}
	return true
}

// boundDurations ends a task by the latest start of any that cannot come before it.
func (d *disjunctive) boundDurations(e *engine.Engine) bool {
	for _, i := range d.flexible {
		t, x := &d.tasks[i], d.durations[i]
		for _, next := range d.sorted[1] {
			room := max(next.value-t.earliest, 0)
			if room >= e.Max(x) {
				break
			}
			u := &d.tasks[next.index]
			if next.index == i || u.length < d.shortest || u.earliest+u.length <= t.latest {
				continue
			}
			if !e.SetMax(x, room, e.Because(t.startsFrom(u.latest-room), t.startsBy(t.latest), u.startsBy(u.latest),
				u.startsFrom(t.latest+1-u.length), engine.Ge(d.durations[next.index], u.length))) {
				return false
			}
		}
		if !e.Spend(len(d.tasks) / 8) {
			return false
		}
	}
	return true
}
