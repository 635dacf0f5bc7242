package eval

import (
	"context"
	"runtime"
	"runtime/metrics"
	"slices"
	"sync/atomic"
	"time"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
)

// A watch makes running code look at its context and its memory now and then,
// at the cost of one atomic load per loop turn or call.
type watch struct {
	ctx   context.Context //nolint:containedctx // it lasts for one form
	due   atomic.Bool
	timer *time.Timer
	forms int // being run, one inside another
}

const watchPeriod = 10 * time.Millisecond

// start watches ctx until the returned function is called.
func (w *watch) start(ctx context.Context) (stop func()) {
	outer := w.ctx
	w.ctx = ctx
	if w.timer == nil {
		w.timer = time.AfterFunc(watchPeriod, func() { w.due.Store(true) })
	} else if w.forms == 0 {
		w.timer.Reset(watchPeriod)
	}
	w.forms++
	return func() {
		w.ctx = outer
		if w.forms--; w.forms == 0 {
			w.timer.Stop()
		}
	}
}

// Poll returns an error if the form must stop: it was cancelled, or memory ran
// past its limit. It is cheap enough for inner loops.
func (in *Interp) Poll() error {
	if !in.watch.due.Load() {
		return nil
	}
	return in.inspect()
}

// Sort puts items in the order of sets. Like Poll it stops when the form must, and leaves them in any order.
func (in *Interp) Sort(items []Value) (err error) {
	slices.SortFunc(items, func(a, b Value) int {
		if err == nil {
			err = in.Poll()
		}
		if err != nil {
			return 0 // what is all equal is sorted at once
		}
		return value.Compare(a, b)
	})
	return err
}

// NewSet is value.NewSet for any number of items: it can be interrupted.
func (in *Interp) NewSet(items []Value) (*value.Set, error) {
	if err := in.Sort(items); err != nil {
		return nil, err
	}
	return &value.Set{Items: slices.CompactFunc(items, value.Equal)}, nil
}

func (in *Interp) inspect() error {
	if err := in.interrupted(); err != nil {
		return err
	}
	in.watch.due.Store(false)
	in.watch.timer.Reset(watchPeriod)
	// Garbage counts until it is collected, so allow some before paying for a collection.
	if most := limit.HeapBytes(); heapBytes() > most+most/4 {
		if runtime.GC(); heapBytes() > most {
			return &limit.Error{What: "memory", Max: int(most >> 20), Unit: "MB"}
		}
	}
	return nil
}

func (in *Interp) interrupted() error { return in.watch.ctx.Err() }

func heapBytes() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
