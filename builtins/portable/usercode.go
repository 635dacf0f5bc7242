package portable

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/solver"
)

// A table propagates better than a question to another process, and can be reasoned on. These are
// not tuned: they cover a predicate on seven variables of five values, in about a second in all.
const (
	mostTuples      = 100_000
	mostTuplesInAll = 500_000
)

// An isolated constraint is alone on a copy of its problem, where its code can be tried.
type isolated struct {
	problem *solver.Problem
	scope   []Var
	until   time.Time // when to give up its table; zero for never
}

// isolate describes a constraint that holds the user's code, by its tuples if they are few.
func (c *capture) isolate(k solver.Constraint, described *Constraint) error {
	p := c.copy(k)
	alone := &isolated{problem: p, scope: pick(varsOf(p), described.Scope), until: c.tabulatingUntil}
	if size := alone.tuples(); size <= mostTuples && c.tuplesTried+size <= mostTuplesInAll {
		c.tuplesTried += size
		err := c.owner.Experiment(func() error { return alone.tabulate(c.in.Context(), nil, described) })
		if !errors.Is(err, errSlow) {
			return err
		}
	}
	described.Remote, described.Tuples, c.remote[len(c.model.Constraints)] = true, nil, alone
	return nil
}

var errSlow = errors.New("there is no time to make a table")

// halfTime is when half of a context's time is gone, or the zero time. The tables are our own wish,
// so they must not be what makes a student's slow predicate miss its deadline.
func halfTime(ctx context.Context) time.Time {
	deadline, timed := ctx.Deadline()
	if !timed {
		return time.Time{}
	}
	return deadline.Add(-time.Until(deadline) / 2)
}

// tuples counts the values of the scope, up to one more than mostTuples.
func (a *isolated) tuples() int {
	size := 1
	for _, x := range a.scope {
		if x.Set != nil {
			return mostTuples + 1
		}
		size = min(size*x.Int.Size(), mostTuples+1)
	}
	return size
}

// tabulate adds the accepted tuples that start with a prefix.
func (a *isolated) tabulate(ctx context.Context, prefix []int, described *Constraint) error {
	if !a.until.IsZero() && time.Now().After(a.until) {
		return errSlow
	}
	err := a.problem.Propagate(ctx)
	switch {
	case errors.Is(err, solver.ErrContradiction):
		return nil
	case stops(err):
		return err
	case err != nil && len(prefix) == len(a.scope):
		described.Fault = Headline(err)
		return nil
	case len(prefix) == len(a.scope):
		described.Tuples = append(described.Tuples, slices.Clone(prefix))
		return nil
	}
	x := a.scope[len(prefix)].Int
	for _, v := range slices.Collect(x.Values()) {
		a.problem.Push()
		err := x.Fix(v)
		if err == nil {
			err = a.tabulate(ctx, append(prefix, v), described)
		}
		if err := errors.Join(err, a.problem.Pop()); err != nil {
			return err
		}
	}
	return nil
}

// stops tells an error that ends all work from one that the user's code met on some values.
func stops(err error) bool {
	_, limited := errors.AsType[*limit.Error](err)
	return limited || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// Headline is the first line of an error, without its position.
func Headline(err error) string {
	text := err.Error()
	if located, ok := errors.AsType[*eval.Error](err); ok {
		text = located.Message()
	}
	text, _, _ = strings.Cut(text, "\n")
	return text
}

// oracle lets any goroutine try the remote constraints, once the session runs nothing else.
func (c *capture) oracle() Oracle {
	var turn sync.Mutex
	in, owner, remote := c.in, c.owner, c.remote
	return func(ctx context.Context, constraint int, domains []Domain) (left []Domain, err error) {
		turn.Lock()
		defer turn.Unlock()
		err = in.Guard(ctx, func() error {
			return owner.Experiment(func() (err error) {
				left, err = remote[constraint].filter(in.Context(), domains)
				return err
			})
		})
		return left, err
	}
}

func (a *isolated) filter(ctx context.Context, domains []Domain) (left []Domain, err error) {
	a.problem.Push()
	err = NarrowAll(a.scope, domains)
	if err == nil {
		err = a.problem.Propagate(ctx)
	}
	if err == nil {
		left = host.Map(a.scope, Var.Domain)
	} else if errors.Is(err, solver.ErrContradiction) {
		err = nil
	}
	return left, errors.Join(err, a.problem.Pop())
}
