package engine

import "math/bits"

// queue is a ring of waiting propagators. It has room for all those of its cost,
// since none waits twice.
type queue struct {
	ring       []PropID
	head, tail uint32
	members    int
}

func (q *queue) at(i uint32) PropID { return q.ring[i&uint32(len(q.ring)-1)] }

// reserve makes room for one more member.
func (q *queue) reserve() {
	q.members++
	if q.members <= len(q.ring) {
		return
	}
	ring := make([]PropID, max(16, 2*len(q.ring)))
	for i := q.head; i != q.tail; i++ {
		ring[i-q.head] = q.at(i)
	}
	q.ring, q.head, q.tail = ring, 0, q.tail-q.head
}

// Schedule queues a propagator, unless it is waiting already, asleep or passive.
func (e *Engine) Schedule(id PropID) {
	if s := e.state[id]; s < queued {
		e.state[id] = s | queued
		q := &e.queues[s&costBits]
		q.ring[q.tail&uint32(len(q.ring)-1)] = id
		q.tail++
	}
}

func (e *Engine) schedule(ids []PropID) {
	for _, id := range ids {
		e.Schedule(id)
	}
}

func (e *Engine) clearQueues() {
	for c := range e.queues {
		q := &e.queues[c]
		for ; q.head != q.tail; q.head++ {
			e.state[q.at(q.head)] &^= queued
		}
	}
}

// wakeSubscribers queues the propagators that wait for the newest events.
func (e *Engine) wakeSubscribers() {
	news, domains := e.trail[e.woken:], e.domains
	e.woken = len(e.trail)
	lastHole := int32(0)
	for i := range news {
		ev := &news[i]
		key := ev.atom.key
		index := ev.atom.Var().Index()
		kinds := uint8(ev.events & domains[index].subscribed)
		// A bound that has moved again, or one more hole in the same variable, adds nothing.
		if kinds == 0 || key == lastHole || key >= 0 && e.bounds[key] != ev.atom.value {
			continue
		}
		if key < 0 {
			lastHole = key
		}
		for ; kinds != 0; kinds &= kinds - 1 {
			e.schedule(e.subscribers[index*eventKinds+bits.TrailingZeros8(kinds)])
		}
	}
}

// Propagate runs the waiting propagators until none has more to remove. After false,
// the caller asks TakeAbort whether it was a contradiction, and must pop the level.
func (e *Engine) Propagate() bool {
	if e.picking { // a propagator that lets the others run between its parts does not get them
		return true
	}
	if len(e.unsaved) > 0 {
		e.saveQueues()
	}
	caller := e.running
	e.creep.begin(len(e.trail))
	ok := e.fixpoint()
	e.running = caller
	return ok
}

func (e *Engine) fixpoint() bool {
	for {
		if e.inlined < len(e.trail) {
			if !e.propagateInline() {
				return false
			}
			e.wakeSubscribers()
		}
		cost := Constant
		for e.queues[cost].head == e.queues[cost].tail {
			cost++
			if cost == costCount {
				return true
			}
		}
		q := &e.queues[cost]
		id := q.at(q.head)
		q.head++
		if !e.run(id) {
			return false
		}
		e.countdown -= int(e.runWork[id])
		if e.countdown < 0 && (!e.poll() || !e.stopCreep()) {
			return false
		}
	}
}

func (e *Engine) run(id PropID) bool {
	if e.state[id] >= asleep {
		e.state[id] &^= queued
		return true
	}
	e.running = id
	e.Propagations++
	e.unfinished = false
	ok := e.propagators[id].Propagate(e)
	if ok && e.woken < len(e.trail) && e.state[id]&idempotent != 0 && !e.unfinished {
		e.wakeSubscribers() // while it still counts as queued, so it skips itself
	}
	e.state[id] &^= queued
	return ok
}

// propagateInline shows each new event to the clauses and disequalities. They are too
// many and too cheap to go through the queue.
func (e *Engine) propagateInline() bool {
	for ; e.inlined < len(e.trail); e.inlined++ {
		e.countdown--
		ev := &e.trail[e.inlined]
		x := ev.atom.Var()
		d := &e.domains[x>>1]
		fixed := ev.events&Fixed != 0
		if d.watched != 0 && ev.events != 0 && !e.propagateClauses(*ev, d.watched) {
			return false
		}
		if fixed && d.differs && !e.propagateDifferences(x) {
			return false
		}
	}
	return true
}
