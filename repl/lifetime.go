package repl

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// The exit statuses. From 128 on they follow the shell's custom for signals.
const (
	statusError       = 1
	StatusUsage       = 2
	statusTimeout     = 124
	statusSignal      = 128
	statusInterrupted = statusSignal + 2
	statusClosedPipe  = statusSignal + 13
)

// grace is how long work may go on after the end of the run, for example to complete a save. It is not tuned.
const grace = 2 * time.Second

// An ending is the reason why the run ends.
type ending struct {
	status  int
	message string
}

func (e ending) Error() string { return e.message }

// A lifetime ends the whole run once, or interrupts its present turn: the reading and
// evaluation of one entry, or the scripts of the command line.
type lifetime struct {
	ctx context.Context
	end context.CancelCauseFunc // takes an ending; the first one counts

	mu         sync.Mutex
	turnCtx    context.Context
	cancelTurn context.CancelFunc
}

func newLifetime() *lifetime {
	l := &lifetime{}
	l.ctx, l.end = context.WithCancelCause(context.Background())
	l.turnCtx, l.cancelTurn = context.WithCancel(l.ctx)
	return l
}

func (l *lifetime) alive() bool { return l.ctx.Err() == nil }

// turn is the context that Ctrl-C cancels.
func (l *lifetime) turn() context.Context {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.turnCtx
}

func (l *lifetime) interrupt() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.cancelTurn()
}

func (l *lifetime) interrupted() bool { return l.turn().Err() != nil }

// resume starts a new turn, after one that was interrupted.
func (l *lifetime) resume() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.turnCtx, l.cancelTurn = context.WithCancel(l.ctx)
}

// await runs work and tells whether it finished. It gives up a little after the end of the run.
func (l *lifetime) await(work func()) bool {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	<-l.ctx.Done()
	select {
	case <-done:
		return true
	case <-time.After(grace):
		return false
	}
}

// watchSignals lets Ctrl-C interrupt the turn and other signals end the run, until stop is called.
func (l *lifetime) watchSignals() (stop func()) {
	signals := make(chan os.Signal, 4)
	for _, s := range append([]os.Signal{os.Interrupt, syscall.SIGTERM}, moreSignals()...) {
		if s == os.Interrupt || !signal.Ignored(s) { // nohup must keep its meaning
			signal.Notify(signals, s)
		}
	}
	go func() {
		for s := range signals {
			if number, _ := s.(syscall.Signal); s == os.Interrupt {
				l.interrupt()
			} else {
				l.end(ending{status: statusSignal + int(number)})
			}
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

// endAfter ends the run once a time other than 0 has passed, unless stop is called.
func (l *lifetime) endAfter(timeout time.Duration) (stop func() bool) {
	if timeout == 0 {
		return func() bool { return false }
	}
	return time.AfterFunc(timeout, func() {
		l.end(ending{statusTimeout, fmt.Sprintf("timeout: stopped after %v", timeout)})
	}).Stop
}

// outputFailed ends the run, in silence if the reader of a pipe has only gone away.
func (l *lifetime) outputFailed(err error) {
	if errors.Is(err, syscall.EPIPE) {
		l.end(ending{status: statusClosedPipe})
	} else {
		l.end(ending{statusError, "cannot write the output: " + err.Error()})
	}
}
