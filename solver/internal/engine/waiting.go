package engine

import "slices"

// This file lets a student look at the queue, and choose what runs next.

// Waiting returns the queued propagators, in the order in which they would run.
func (e *Engine) Waiting() []PropID {
	e.wakeSubscribers()
	var ids []PropID
	for c := range e.queues {
		for q, i := &e.queues[c], e.queues[c].head; i != q.tail; i++ {
			if id := q.at(i); e.state[id]&(asleep|off) == 0 {
				ids = append(ids, id)
			}
		}
	}
	return ids
}

// Unheard returns the propagators that are not queued although the clauses and the disequalities,
// which bypass the queue, have yet to hear of a change to one of their variables.
func (e *Engine) Unheard() []PropID {
	changed := map[Var]bool{}
	for _, ev := range e.trail[e.inlined:] {
		changed[ev.atom.Var().Plain()] = true
	}
	var ids []PropID
	for id := PropID(0); len(changed) > 0 && int(id) < len(e.propagators); id++ {
		if e.state[id]&(queued|asleep|off) == 0 && slices.ContainsFunc(e.Scope(id), func(x Var) bool { return changed[x] }) {
			ids = append(ids, id)
		}
	}
	return ids
}

// PushIdle opens a level in which nothing is queued. Pop brings the queue back.
func (e *Engine) PushIdle() {
	e.Push()
	e.saveQueues()
	e.clearQueues()
}

// maxRounds ends the turn of propagators whose bounds creep, as those of x < y and y < x do. It is not tuned.
const maxRounds = 1000

// PropagateOnly is Propagate for some propagators, each named once. They leave the queue; those that they wake join it.
func (e *Engine) PropagateOnly(ids []PropID) bool {
	caller := e.running
	e.saveQueues()
	e.wakeSubscribers()
	e.dequeue(ids)
	e.picking = true
	defer func() { e.picking = false }()
	ok, settled := true, false
	for round := 0; ok && !settled && round < maxRounds; round++ {
		before := len(e.trail)
		e.unfinished = false
		ok = e.runEach(ids) && e.poll()
		settled = len(e.trail) == before && !e.unfinished
	}
	e.running = caller
	if !ok {
		return false
	}
	e.wakeSubscribers()
	e.dequeue(ids)
	if !settled {
		e.schedule(ids)
	}
	return true
}

func (e *Engine) runEach(ids []PropID) bool {
	for _, id := range ids {
		if e.state[id]&(asleep|off) != 0 {
			continue
		}
		e.running = id
		e.Propagations++
		if !e.propagators[id].Propagate(e) {
			return false
		}
	}
	return true
}

// dequeue keeps the order of the others.
func (e *Engine) dequeue(ids []PropID) {
	for _, id := range ids {
		e.state[id] &^= queued
	}
	for c := range e.queues {
		q := &e.queues[c]
		end := q.tail
		q.tail = q.head
		for i := q.head; i != end; i++ {
			if id := q.at(i); e.state[id]&queued != 0 {
				e.state[id] &^= queued
				e.Schedule(id)
			}
		}
	}
}
