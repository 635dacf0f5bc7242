package search

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// job is a subtree: the path to a node and, if it was opened, its choice point, whose current branch is done.
type job struct {
	path []engine.Atom
	rest *choice
}

// pool shares a depth-first tree among threads. One with nothing to do waits here, and a
// busy one that notices gives away the rest of its oldest choice point.
type pool struct {
	sync.Mutex
	arrived *sync.Cond
	jobs    []job
	busy    int
	closed  bool
	hungry  atomic.Int32 // waiting threads, less the jobs in stock
}

func newPool(threads int, roots [][]engine.Atom) *pool {
	p := &pool{busy: threads}
	p.arrived = sync.NewCond(p)
	for _, root := range roots {
		p.give(job{path: root})
	}
	return p
}

// serve has an explorer do jobs until there is none left, or an error.
func (p *pool) serve(x *explorer) {
	for x.err == nil {
		j, found := p.take()
		if !found {
			return
		}
		x.takeUp(j)
		for x.err == nil && x.advance() != exhausted {
			if p.hungry.Load() > 0 {
				x.donate(p)
			}
		}
		x.leave(0)
	}
}

func (x *explorer) takeUp(j job) {
	x.enter(j.path)
	if j.rest != nil && !x.dead {
		c := *j.rest
		c.level, c.path = x.engine.Level(), len(x.path)
		x.place, x.depth, x.node, x.choices = c.place, c.depth, c.node, append(x.choices, c)
		x.nextBranch()
	}
}

func (x *explorer) donate(p *pool) {
	for i := range x.choices {
		if c := &x.choices[i]; !c.shared {
			rest := *c
			c.shared = true
			p.give(job{slices.Clone(x.path[:c.path]), &rest})
			return
		}
	}
}

func (p *pool) give(j job) {
	p.Lock()
	defer p.Unlock()
	p.jobs = append(p.jobs, j)
	p.hungry.Add(-1)
	p.arrived.Signal()
}

// take waits for a job. There is none once every worker is waiting.
func (p *pool) take() (j job, found bool) {
	p.Lock()
	defer p.Unlock()
	p.busy--
	p.hungry.Add(1)
	for len(p.jobs) == 0 && p.busy > 0 && !p.closed {
		p.arrived.Wait()
	}
	if len(p.jobs) == 0 || p.closed {
		p.arrived.Broadcast()
		return j, false
	}
	j, p.jobs = p.jobs[0], p.jobs[1:]
	p.busy++
	return j, true
}

func (p *pool) close() {
	p.Lock()
	defer p.Unlock()
	p.closed = true
	p.arrived.Broadcast()
}
