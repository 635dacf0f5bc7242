package search

import (
	"context"
	"math/rand/v2"
	"time"
)

// thread is what the workers of one goroutine share.
type thread struct {
	*task
	tally
	err    error // why it must stop
	random *rand.Rand
	gained int // by how much its solutions have improved on the best, in all

	// interrupted is asked at each poll whether the search must end.
	interrupted func() error
	// tick is called about once a millisecond.
	tick func()
}

// tally is a thread's share of the statistics.
type tally struct {
	stats    Stats // since they were last added to the ledger's
	seen     Stats // the ledger's at that time
	counters []counter
}

// counter is an engine's count of propagations, and how many of them the ledger has.
type counter struct {
	count    *int64
	reported int64
}

func (t *tally) watch(count *int64) { t.counters = append(t.counters, counter{count, *count}) }

// newThread returns a thread with random numbers of its own.
func (t *task) newThread(number int) *thread {
	return &thread{task: t, random: rand.New(rand.NewPCG(t.options.Seed, uint64(number)))}
}

// answerTo makes this the caller's own thread, which asks the context and reports progress itself.
func (t *thread) answerTo(ctx context.Context) {
	t.interrupted = func() error { return context.Cause(ctx) } // which calls ctx.Err
	t.tick = t.ledger.showProgress
}

// poll is called by the engine every few microseconds, inside long propagations too.
func (t *thread) poll() error {
	if err := t.interrupted(); err != nil {
		return err
	}
	elapsed := t.clock.elapsed()
	if t.ledger.stopped.Load() || reached(int64(elapsed), int64(t.options.Limits.Time)) {
		return errStop
	}
	if elapsed-t.seen.Time >= time.Millisecond {
		t.ledger.collect(&t.tally, elapsed)
		t.tick()
	}
	return nil
}

// clock measures the time that a search has run, without its pauses.
type clock struct {
	resumed time.Time
	spent   time.Duration // before that
}

func (c clock) elapsed() time.Duration { return c.spent + time.Since(c.resumed) }
