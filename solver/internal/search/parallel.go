package search

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"sync"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// crew is the threads of a search, each with a copy of the program. The caller's own
// goroutine only watches over them: it alone asks the context and shows progress.
type crew struct {
	*task
	ctx     context.Context
	threads []*thread
	leads   []*explorer   // by thread
	ticks   chan struct{} // no timer fires under wasm, so the threads say when time has passed
}

// runThreads searches with several threads. A depth-first search shares out its tree. One
// that restarts is a race instead: each thread has the whole problem, and the first proof ends it.
func (s *Search) runThreads(ctx context.Context) error {
	c := &crew{task: s.task, ctx: ctx, leads: make([]*explorer, s.Threads()), ticks: make(chan struct{})}
	for i := range c.leads {
		t := s.newThread(i)
		t.interrupted, t.tick = func() error { return nil }, c.tick
		c.threads = append(c.threads, t)
	}
	err := c.run(func(i int, t *thread) {
		program := t.clone()
		if program != nil {
			c.leads[i] = t.newLead(program, styleOf(i))
			program.Engine.SetRecording(t.options.Learning)
			c.leads[i].propagate() // once, not for each subproblem
		}
	})
	switch {
	case err != nil:
		return err
	case !s.restarts():
		return c.shareTree(s.roots)
	}
	for i, root := range s.roots {
		s.ledger.beginSubproblem(i == len(s.roots)-1)
		if err := c.race(root); err != nil {
			return err
		}
	}
	return nil
}

// tick waits until the caller's goroutine is listening. So while that is held up in the
// context, every thread soon stands still, and only then does a browser deliver its messages.
func (c *crew) tick() {
	c.ticks <- struct{}{}
	runtime.Gosched()
}

// run gives each thread some work, and waits for all. An error in one stops the others.
// It returns the error that says most.
func (c *crew) run(work func(i int, t *thread)) error {
	var group sync.WaitGroup
	for i, t := range c.threads {
		group.Go(func() {
			work(i, t)
			if t.err != nil {
				c.ledger.stopped.Store(true)
			}
		})
	}
	done := make(chan struct{})
	go func() {
		group.Wait()
		close(done)
	}()
	interruption := c.watch(done)
	var err error
	for _, t := range c.threads {
		c.ledger.collect(&t.tally, c.clock.elapsed())
		if err == nil || errors.Is(err, errStop) && t.err != nil {
			err = t.err
		}
	}
	if interruption != nil && (err == nil || errors.Is(err, errStop)) {
		return interruption
	}
	return err
}

// watch listens to the threads until they are done, and stops them if the context ends.
func (c *crew) watch(done <-chan struct{}) (interruption error) {
	for {
		if interruption == nil {
			interruption = context.Cause(c.ctx)
		}
		if interruption != nil {
			c.ledger.stopped.Store(true)
		}
		select {
		case <-done:
			return interruption
		case <-c.ticks:
			c.ledger.showProgress()
		}
	}
}

func (c *crew) shareTree(roots [][]engine.Atom) error {
	p := newPool(len(c.threads), roots)
	return c.run(func(i int, t *thread) {
		x := c.leads[i]
		x.restarts, x.partial = oneTree{}, true
		p.serve(x)
		if t.err != nil {
			p.close()
		}
	})
}

// race searches one subproblem. It returns nil if a thread has proved all that there is to prove of it.
func (c *crew) race(root []engine.Atom) error {
	shared := &exchange{varCount: c.varCount}
	provers := make([]string, len(c.threads))
	err := c.run(func(i int, t *thread) {
		team := newTeam(c.leads[i], root, shared, styleOf(i).team())
		provers[i] = team.run()
		c.ledger.stopped.Store(true)
		c.leads[i].leave(0)
	})
	if err != nil && !errors.Is(err, errStop) || c.ledger.satisfied() {
		return cmp.Or(err, errStop)
	}
	if cmp.Or(provers...) == "" {
		return err
	}
	c.ledger.raiseFloor(engine.None, cmp.Or(provers...), c.clock)
	for _, t := range c.threads {
		t.err = nil
	}
	c.ledger.stopped.Store(false)
	return nil
}
