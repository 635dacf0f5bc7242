package engine

import "slices"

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

// Ordinary propagations stay far below the first figure, and the second is 24 MB of trail.
const (
	firstCreepCheck = 1 << 12
	maxCreepEvents  = 1 << 20
)

func (c *creep) begin(trailLength int) { c.start, c.nextCheck = trailLength, firstCreepCheck }

// stopCreep fails if the moving bounds push each other for ever. Otherwise it takes them
// where they are heading, and keeps the trail of a very long propagation from filling the memory.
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
	pushes, owners := e.pushesAmong(moving)
	if !e.refuteCycle(pushes, owners, moving) || !e.sweep(pushes, owners, moving) {
		return false
	}
	if length > maxCreepEvents {
		e.summarize(c.start)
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
			moves[x]++
			if moves[x] == often {
				moving[x] = len(moving)
			}
		}
	}
	return moving
}

// pushesAmong returns the pushes between moving bounds, and the propagator behind each.
func (e *Engine) pushesAmong(moving map[Var]int) (pushes []Push, owners []PropID) {
	for id, p := range e.propagators {
		if pusher, ok := p.(Pusher); ok && e.state[id]&off == 0 {
			for pushes = pusher.Pushes(e, moving, pushes); len(owners) < len(pushes); {
				owners = append(owners, PropID(id))
			}
		}
	}
	return pushes, owners
}

// sweep runs the propagators of a chain in the order in which a bound travels along it,
// and back. In the order of the queue, a bound may advance by one link in each round.
func (e *Engine) sweep(pushes []Push, owners []PropID, moving map[Var]int) bool {
	order := downstream(pushes, moving)
	for range 2 {
		for _, i := range order {
			if id := owners[i]; e.state[id] < asleep {
				e.running = id
				if !e.propagators[id].Propagate(e) {
					return false
				}
			}
		}
		slices.Reverse(order)
	}
	return true
}

// downstream returns the indexes of the pushes, each after those that lead to it unless
// they form a cycle. That is the reverse of the order in which a depth-first walk leaves them.
func downstream(pushes []Push, node map[Var]int) []int {
	leaving := make([][]int, len(node))
	for i, p := range pushes {
		leaving[node[p.From]] = append(leaving[node[p.From]], i)
	}
	var order, path []int
	entered := make([]bool, len(pushes))
	for first := range pushes {
		if !entered[first] {
			path, entered[first] = append(path, first), true
		}
		for len(path) > 0 {
			last := path[len(path)-1]
			next := &leaving[node[pushes[last].To]]
			if len(*next) == 0 {
				order, path = append(order, last), path[:len(path)-1]
				continue
			}
			if i := (*next)[0]; !entered[i] {
				path, entered[i] = append(path, i), true
			}
			*next = (*next)[1:]
		}
	}
	slices.Reverse(order)
	return order
}

// refuteCycle fails if some pushes form a cycle whose gaps add up to more than 0.
func (e *Engine) refuteCycle(pushes []Push, owners []PropID, moving map[Var]int) bool {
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

// summarize replaces the events from start on by their net effect.
func (e *Engine) summarize(start int) {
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
