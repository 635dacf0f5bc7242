package flatzinc

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"sync"
	"time"

	"github.com/chocorepl/chocorepl/solver"
)

// run is one call of the solver on a file.
type run struct {
	settings
	stdout, stderr io.Writer

	mutex    sync.Mutex // threads report solutions and progress
	pending  []byte     // whole solutions that are not written yet
	writeErr error
}

// solve prints what it finds before the context ends.
func (r *run) solve(ctx context.Context, read func() (source, error)) error {
	start := time.Now()
	if r.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.timeLimit)
		defer cancel()
	}
	b, options, err := r.loadUnlessStopped(ctx, read)
	if err != nil {
		return r.finish(ctx, err, solver.Unknown)
	}
	for _, warning := range b.warnings {
		fmt.Fprintln(r.stderr, "warning:", warning)
	}
	loaded := time.Since(start)
	r.log("loaded %d variables and %d constraints in %.3f s", len(b.vars), len(b.constraints), loaded.Seconds())
	search := solver.NewSearch(b.problem, options)
	err = search.Run(ctx)
	if best, found := search.Best(); found && !r.printsEach(b) {
		r.pending = b.appendSolution(r.pending, &best)
	}
	r.log("%s after %.3f s", search.Status(), time.Since(start).Seconds())
	err = r.finish(ctx, err, search.Status())
	if err == nil && r.statistics {
		r.pending = b.appendStatistics(r.pending, search.Stats(), loaded.Seconds())
		return r.flush()
	}
	return err
}

// loadUnlessStopped does not wait for load once ctx has ended. Loading asks ctx as it goes,
// but not while it waits for input, nor inside one large constraint.
func (r *run) loadUnlessStopped(ctx context.Context, read func() (source, error)) (*builder, solver.Options, error) {
	var loaded struct {
		builder *builder
		options solver.Options
	}
	done := make(chan error, 1)
	go func() {
		var err error
		loaded.builder, loaded.options, err = r.load(ctx, read)
		done <- err
	}()
	select {
	case err := <-done:
		return loaded.builder, loaded.options, err
	case <-ctx.Done():
		return nil, solver.Options{}, context.Cause(ctx)
	}
}

func (r *run) load(ctx context.Context, read func() (source, error)) (b *builder, options solver.Options, err error) {
	// Nearly all that loading allocates stays in use, so collecting often would gain nothing.
	const loadingGCPercent = 200
	defer debug.SetGCPercent(debug.SetGCPercent(loadingGCPercent))
	file, err := read()
	if err != nil {
		return nil, options, err
	}
	m, err := parse(ctx, file)
	if err != nil {
		return nil, options, err
	}
	purpose := searching
	if r.free {
		purpose = learning
	}
	b, err = build(ctx, m, purpose)
	if err != nil {
		return nil, options, err
	}
	return b, r.options(b), nil
}

// printsEach reports whether solutions are printed as they come, rather than the last one at the end.
func (r *run) printsEach(b *builder) bool {
	return !b.optimizes() || r.all || r.intermediate || r.solutions > 0
}

func (r *run) options(b *builder) solver.Options {
	goal := b.goal
	if !b.optimizes() && (r.all || r.solutions > 1) {
		goal = solver.AllSolutions
	}
	o := b.plan(solver.Options{Goal: goal, Seed: uint64(r.seed)})
	o.MaxSolutions, o.Threads, o.Part, o.Parts = r.solutions, r.threads, r.part, r.parts
	o.OnSolution = func(s solver.Solution, stats solver.Stats) error { return r.report(b, &s, stats) }
	o.OnProgress = func(solver.Stats) {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		_ = r.flush() // the next solution, or the end, reports the error
	}
	return o
}

func (r *run) report(b *builder, s *solver.Solution, stats solver.Stats) error {
	const bufferSize = 1 << 16
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.printsEach(b) {
		r.pending = b.appendSolution(r.pending, s)
	}
	if b.optimizes() {
		r.log("objective %d after %d nodes and %.3f s, by %s; bound %d", s.Objective, stats.Nodes, stats.Time.Seconds(), stats.BestBy, stats.Bound)
	}
	if b.optimizes() || len(r.pending) > bufferSize {
		return r.flush()
	}
	return r.writeErr
}

func (r *run) flush() error {
	if len(r.pending) > 0 && r.writeErr == nil {
		_, r.writeErr = r.stdout.Write(r.pending)
	}
	r.pending = r.pending[:0]
	return r.writeErr
}

// finish prints how the run ended. An interruption is no error.
func (r *run) finish(ctx context.Context, err error, status solver.Status) error {
	if err != nil && !errors.Is(err, context.Cause(ctx)) {
		_ = r.flush() // the first error matters more
		return err
	}
	r.pending = append(r.pending, marker(status)...)
	return r.flush()
}

func (r *run) log(format string, args ...any) {
	if r.verbose {
		fmt.Fprintf(r.stderr, "%% "+format+"\n", args...)
	}
}
