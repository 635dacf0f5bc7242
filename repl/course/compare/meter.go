package compare

import (
	"context"
	"errors"
	"math"

	"github.com/chocorepl/chocorepl/builtins/portable"
)

// Work is counted in ticks. The solver asks its context once for each fixed amount of work, some tens
// of microseconds, and that is a tick. Unlike time it is the same in every run, and unlike
// backtracks it bounds the time.
//
// These figures are not tuned. They give each step of a comparison about a second.
const (
	stepTicks     = 25_000
	optimumTicks  = 150_000 // for the one search of an optimum, or to complete a solution
	quickTicks    = 100     // for a plain search, before one that learns
	hastyTicks    = 10      // for a search after the step's ticks are spent
	questionTicks = 8       // for a question to another process

	smallModel = 2_000 // mentions of variables; a larger model gets more ticks, in proportion
	mostScale  = 8
)

// A meter counts the work on one model.
type meter struct {
	scale  int
	budget int // of the present step
	left   int // it goes below 0, down to -budget, in hasty searches
	floor  int // at which the search under way stops
}

var errSpent = errors.New("the work for this search is spent")

func newMeter(m *portable.Model) *meter {
	mentions := 0
	for _, c := range m.Constraints {
		mentions += len(c.Scope)
	}
	return &meter{scale: min(1+mentions/smallModel, mostScale), floor: math.MinInt}
}

// refill starts a step. Its ticks grow more slowly with the model than those of one search, to keep it short.
func (m *meter) refill(ticks int) {
	m.budget = ticks * (3 + m.scale) / 4
	m.left = m.budget
}

func (m *meter) spent() bool     { return m.left <= 0 }
func (m *meter) exhausted() bool { return m.left <= -m.budget }

func (m *meter) spend(ticks int) error {
	m.left -= ticks
	if m.left < m.floor {
		return errSpent
	}
	return nil
}

// limit runs a search for at most so many ticks. To be stopped by that is no error.
func (m *meter) limit(ctx context.Context, ticks int, search func(context.Context) error) error {
	m.floor = m.left - ticks
	defer func() { m.floor = math.MinInt }()
	m.left-- // for starting it
	if err := search(metered{ctx, m}); !errors.Is(err, errSpent) {
		return err
	}
	return nil
}

type metered struct {
	context.Context //nolint:containedctx // it is one
	meter           *meter
}

func (c metered) Err() error {
	if err := c.Context.Err(); err != nil {
		return err
	}
	return c.meter.spend(1)
}

// charging returns a model whose oracle is paid for.
func (m *meter) charging(model *portable.Model) *portable.Model {
	paid := *model
	paid.Oracle = func(ctx context.Context, constraint int, domains []portable.Domain) ([]portable.Domain, error) {
		if err := m.spend(questionTicks); err != nil {
			return nil, err
		}
		return model.Oracle(ctx, constraint, domains)
	}
	return &paid
}
