package search

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// runThreads searches with several workers, each on a copy of the program. A depth-first
// search shares out its tree. One that restarts runs as a portfolio instead: each worker
// has the whole problem, and the first to finish ends it.
func (s *Search) runThreads() error {
	o := &s.options
	s.portfolio = s.jumping || len(o.Neighbourhood) > 0 || o.Restarts.Kind != NoRestarts && o.Goal != All
	if s.main.err != nil || len(s.roots) == 0 {
		s.Complete = s.main.err == nil
		return nil
	}
	workers := make([]*worker, o.Threads)
	inParallel(workers, func(i int) {
		w := s.newWorker(i, s.main.program.Clone())
		w.engine.Poll = w.poll
		w.engine.SetRecording(o.Learning)
		workers[i] = w
		w.propagate()
	})
	if s.portfolio {
		s.runPortfolio(workers)
	} else {
		s.shareTree(workers)
	}
	var err error
	for _, w := range workers {
		if w.flush(); err == nil || errors.Is(err, errStop) && w.err != nil {
			err = w.err
		}
	}
	s.Complete = err == nil
	return err
}

func inParallel(workers []*worker, run func(i int)) {
	var group sync.WaitGroup
	for i := range workers {
		group.Go(func() { run(i) })
	}
	group.Wait()
}

func (s *Search) runPortfolio(workers []*worker) {
	for _, root := range s.roots {
		var finished atomic.Bool
		s.ledger.nogoods, s.ledger.dropped = nil, 0 // they hold under one root only
		inParallel(workers, func(i int) {
			w := workers[i]
			w.imported = 0
			w.enterRoot(root)
			if w.explore(AtEnd); w.err == nil {
				finished.Store(true)
			}
			s.ledger.stopped.Store(true)
			w.leaveRoot(0)
		})
		if !finished.Load() || s.options.Goal == First && s.ledger.stats.Solutions > 0 {
			return
		}
		for _, w := range workers {
			if !errors.Is(w.err, errStop) && w.err != nil {
				return
			}
			w.err = nil
		}
		s.ledger.stopped.Store(false)
	}
}

// sharedNogood is a short clause that one worker offers the others.
type sharedNogood struct {
	from   int
	clause []engine.Atom
}

const (
	maxSharedLength  = 8
	maxSharedNogoods = 1 << 14
)

func (w *worker) share(learnt *engine.Learnt) {
	if len(learnt.Clause) == 0 || len(learnt.Clause) > maxSharedLength {
		return
	}
	l := w.ledger
	l.Lock()
	defer l.Unlock()
	if len(l.nogoods) == maxSharedNogoods {
		l.nogoods, l.dropped = slices.Clone(l.nogoods[maxSharedNogoods/2:]), l.dropped+maxSharedNogoods/2
	}
	l.nogoods = append(l.nogoods, sharedNogood{w.id, slices.Clone(learnt.Clause)})
}

// importNogoods takes in, at the root, what the other workers have shared.
func (w *worker) importNogoods() bool {
	if !w.portfolio || !w.learning {
		return true
	}
	l, e := w.ledger, w.engine
	l.Lock()
	fresh := l.nogoods[max(w.imported-l.dropped, 0):]
	w.imported = l.dropped + len(l.nogoods)
	l.Unlock()
	for _, n := range fresh {
		if n.from == w.id || slices.ContainsFunc(n.clause, e.IsTrue) {
			continue
		}
		open := slices.DeleteFunc(slices.Clone(n.clause), e.IsFalse)
		if len(open) == 0 || !e.AddNogood(open, min(len(open), 3)) {
			return false
		}
	}
	return true
}

// job is a subtree: the path to a node and, if it was opened, its choice point, whose current branch is done.
type job struct {
	path []engine.Atom
	rest *choice
}

// pool hands out subtrees. A worker with nothing to do waits here, and a busy one
// that notices gives away the rest of its oldest choice point.
type pool struct {
	sync.Mutex
	arrived *sync.Cond
	jobs    []job
	busy    int
	closed  bool
	hungry  atomic.Int32 // waiting workers, less the jobs in stock
}

func (s *Search) shareTree(workers []*worker) {
	p := &pool{busy: len(workers)}
	p.arrived = sync.NewCond(p)
	for _, root := range s.roots {
		p.give(job{path: root})
	}
	s.pool = p
	inParallel(workers, func(i int) {
		w := workers[i]
		for w.err == nil {
			j, found := p.take()
			if !found {
				return
			}
			w.do(j)
		}
		s.ledger.stopped.Store(true)
		p.close()
	})
}

func (w *worker) do(j job) {
	w.enterRoot(j.path)
	if j.rest != nil && !w.dead {
		c := *j.rest
		c.level, c.path = w.engine.Level(), len(w.path)
		w.place, w.depth, w.choices = c.place, c.depth, append(w.choices, c)
		w.nextBranch()
	}
	w.explore(AtEnd)
	w.leaveRoot(0)
}

func (w *worker) donate() {
	for i := range w.choices {
		if c := &w.choices[i]; !c.shared {
			rest := *c
			c.shared = true
			w.pool.give(job{slices.Clone(w.path[:c.path]), &rest})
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
