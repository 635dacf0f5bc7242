package engine

// Push says that a constraint keeps the minimum of To at least Gap above that of From.
type Push struct {
	From, To Var
	Gap      int
}

// Pusher is a propagator that can make bounds creep, as x < y does with y < x.
type Pusher interface {
	// Pushes appends what holds between pairs of moving bounds under the current domains.
	Pushes(e *Engine, moving map[Var]int, pushes []Push) []Push
}

// Pushes implements Pusher.
func (g *Guarded) Pushes(e *Engine, moving map[Var]int, pushes []Push) []Push {
	if inner, ok := g.Inner.(Pusher); ok && e.IsTrue(g.Guard) {
		return inner.Pushes(e, moving, pushes)
	}
	return pushes
}

// creep watches one propagation for bounds that go round a cycle in small steps.
type creep struct {
	start     int // the length of the trail when it began
	nextCheck int // in events since then
}

const (
	firstCreepCheck = 1 << 12
	maxCreepEvents  = 1 << 20
)

func (c *creep) begin(trailLength int) { c.start, c.nextCheck = trailLength, firstCreepCheck }

// stopCreep fails if the moving bounds push each other for ever. Otherwise it keeps
// the trail of a very long propagation from filling the memory.
func (e *Engine) stopCreep() bool {
	c := &e.creep
	length := len(e.trail) - c.start
	if length < c.nextCheck+4*len(e.domains) {
		return true
	}
	c.nextCheck = 2 * length
	moving := e.movingBounds(e.trail[len(e.trail)-length/2:])
	if len(moving) == 0 {
		return true
	}
	if !e.refuteCycle(moving) {
		return false
	}
	if length > maxCreepEvents {
		e.summarise(c.start)
		c.nextCheck = max(maxCreepEvents, 2*(len(e.trail)-c.start))
	}
	return true
}

// movingBounds numbers the bounds that moved again and again.
func (e *Engine) movingBounds(events []event) map[Var]int {
	const often = 3
	moves, moving := map[Var]int{}, map[Var]int{}
	for _, ev := range events {
		if x := Var(ev.atom.key); ev.atom.IsBound() {
			if moves[x]++; moves[x] == often {
				moving[x] = len(moving)
			}
		}
	}
	return moving
}

// refuteCycle fails if some pushes form a cycle whose gaps add up to more than 0.
func (e *Engine) refuteCycle(moving map[Var]int) bool {
	var pushes []Push
	var owners []PropID
	for id, p := range e.propagators {
		if pusher, ok := p.(Pusher); ok && e.state[id]&off == 0 {
			for pushes = pusher.Pushes(e, moving, pushes); len(owners) < len(pushes); {
				owners = append(owners, PropID(id))
			}
		}
	}
	cycle := gainingCycle(pushes, moving)
	if cycle == nil {
		return true
	}
	var reason []Atom
	for _, i := range cycle {
		e.running = owners[i]
		for _, x := range e.Scope(owners[i]) {
			if x != pushes[i].From.Plain() && x != pushes[i].To.Plain() {
				reason = append(reason, Ge(x, e.Min(x)), Le(x, e.Max(x)))
			}
		}
	}
	return e.Fail(e.Because(reason...))
}

// gainingCycle returns the indexes of a cycle of pushes with a positive total, by
// Bellman-Ford within a bounded effort, or nil.
func gainingCycle(pushes []Push, node map[Var]int) []int {
	const maxSteps = 1 << 19
	height, via := make([]int, len(node)), make([]int, len(node))
	for round := 0; round <= len(node) && round*len(pushes) < maxSteps; round++ {
		raised := -1
		for i, p := range pushes {
			if from, to := node[p.From], node[p.To]; height[from]+p.Gap > height[to] {
				height[to], via[to], raised = height[from]+p.Gap, i, to
			}
		}
		if raised < 0 {
			return nil
		}
		var path []int
		for step := map[int]int{}; height[raised] > 0; raised = node[pushes[via[raised]].From] {
			if start, seen := step[raised]; seen {
				return path[start:]
			}
			step[raised] = len(path)
			path = append(path, via[raised])
		}
	}
	return nil
}

// summarise replaces the events from start on by their net effect.
func (e *Engine) summarise(start int) {
	var holes []event
	var bounds []Atom
	for _, ev := range e.trail[start:] {
		if a := ev.atom; a.IsBound() && e.bounds[a.key] == a.value {
			bounds = append(bounds, a)
		} else if a.Relation() == NotEqual && ev.events != 0 {
			holes = append(holes, ev)
		}
	}
	e.undoEvents(start)
	e.woken, e.inlined, e.running = start, min(e.inlined, start), Summary
	for _, a := range bounds {
		e.Enforce(a, Default)
	}
	for _, ev := range holes {
		e.RemoveRange(ev.atom.Var(), int(ev.atom.value), int(ev.old), Default)
	}
}
