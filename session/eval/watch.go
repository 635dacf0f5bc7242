package eval

import (
	"context"
	"runtime"
	"runtime/metrics"
	"slices"
	"sync"
	"time"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
)

// A watch makes running code look at its context and its memory every so many steps.
// It counts them itself, since under wasm no timer fires while Go computes.
type watch struct {
	ctx      context.Context //nolint:containedctx // it lasts for one form
	steps    int             // until the next look
	measured time.Time       // when memory last was
}

// A step is a turn of a loop or a call. These figures are not tuned: they keep the looks to
// about a hundredth of the time, and the work between two of them to a few milliseconds.
const (
	stepsPerLook    = 2048
	stepsPerBuiltin = 8
	stepsPerProgram = 64 // to compile one
	elementsPerStep = 16
	measuringPeriod = 2 * time.Millisecond
)

// start watches ctx until the returned function is called.
func (w *watch) start(ctx context.Context) (stop func()) {
	outer := w.ctx
	w.ctx = ctx
	return func() { w.ctx = outer }
}

// charge counts the steps of a builtin, which may have walked its arguments and its result.
func (w *watch) charge(args []Value, result Value) {
	w.steps -= stepsPerBuiltin + stepsIn(result)
	for _, arg := range args {
		w.steps -= stepsIn(arg)
	}
}

func stepsIn(v Value) int {
	switch v := v.(type) {
	case *value.List:
		return len(v.Items) / elementsPerStep
	case *value.Set:
		return v.Len() / elementsPerStep
	case string:
		return len(v) / elementsPerStep
	case value.Interval:
		return min(v.Len()/elementsPerStep, stepsPerLook)
	case value.Host: // it may be a whole problem
		return stepsPerLook / 16
	}
	return 0
}

// Poll counts a step, and returns an error if the form must stop: it was cancelled, or
// memory ran past its limit. It is cheap enough for inner loops.
func (in *Interp) Poll() error {
	in.watch.steps--
	if in.watch.steps > 0 {
		return nil
	}
	return in.look()
}

func (in *Interp) look() error {
	if err := in.interrupted(); err != nil {
		return err
	}
	in.watch.steps = stepsPerLook
	if time.Since(in.watch.measured) < measuringPeriod {
		return nil
	}
	in.watch.measured = time.Now()
	return in.checkMemory(0)
}

// Reserve refuses a new collection of n elements if it passes the limit on those, or on memory.
func (in *Interp) Reserve(n int) error {
	const bytesPerElement, small = 16, 1 << 16
	if err := limit.CheckElements(n); err != nil || n < small {
		return err
	}
	return in.checkMemory(uint64(n) * bytesPerElement)
}

// checkMemory returns an error unless the live data and some more bytes are within the limit.
func (in *Interp) checkMemory(more uint64) error {
	// Garbage counts until it is collected, so allow some before paying for a collection.
	most := in.Options.Limits.MemoryBytes
	if heapBytes()+more <= most+most/4 {
		return nil
	}
	runtime.GC()
	if heapBytes()+more > most {
		return &limit.Error{What: "memory", Max: int(most >> 20), Unit: "MB"}
	}
	return nil
}

// Polled returns a context whose Err gives the front end its turn, and reads the clock for a deadline.
// So work that calls Err now and then can be stopped even where no timer fires.
func (in *Interp) Polled(ctx context.Context) context.Context {
	_, timed := ctx.Deadline()
	if _, already := ctx.(*polled); already || !timed && in.Options.Poll == nil {
		return ctx
	}
	return &polled{Context: ctx, poll: in.Options.Poll}
}

type polled struct {
	context.Context //nolint:containedctx // it is one
	poll            func()
	polling         sync.Mutex // the threads of a search share the context, and all must wait while the front end has its turn
}

func (p *polled) Err() error {
	if p.poll != nil {
		p.polling.Lock()
		p.poll()
		p.polling.Unlock()
	}
	if err := p.Context.Err(); err != nil {
		return err
	}
	if deadline, timed := p.Deadline(); timed && !time.Now().Before(deadline) {
		return context.DeadlineExceeded
	}
	return nil
}

// Sort puts items in the order of sets. Like Poll it stops when the form must, and leaves them in any order.
func (in *Interp) Sort(items []Value) (err error) {
	if len(items) < stepsPerLook && value.SortIntegers(items) {
		in.watch.steps -= len(items)
		return in.Poll()
	}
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
	return value.SortedSet(slices.CompactFunc(items, value.Equal)), nil
}

func (in *Interp) interrupted() error { return in.watch.ctx.Err() }

func heapBytes() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
