package solver

import (
	"context"
	"time"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/explain"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Inquiry is the options of a search for a conflict, a repair or hints. The zero value is the usual one.
type Inquiry struct {
	// Candidates, unless nil, are the only constraints that a [Diagnosis] may name. The others
	// must hold. A group comes from [Problem.Named]. Hints take no candidates.
	Candidates []Constraint
	// OnProgress is called about ten times a second.
	OnProgress func(InquiryStats)
}

// InquiryStats tells how far an inquiry has come.
type InquiryStats struct {
	Elapsed            time.Duration
	Searches, Failures int64
	Candidates         int
	// Best is the size of the smallest conflict or repair so far. Bound is how many constraints
	// of a conflict are known to be needed, or how many a repair must have. Each is -1 at first.
	Best, Bound int
}

const inquiryProgressPeriod = 100 * time.Millisecond

// oracle adds the candidates to a fresh program, under the control of a context.
func (options Inquiry) oracle(ctx context.Context, program *compile.Program, candidates []Constraint) *explain.Oracle {
	var o *explain.Oracle
	start, due := time.Now(), inquiryProgressPeriod
	poll := func() error {
		if elapsed := time.Since(start); options.OnProgress != nil && o != nil && elapsed >= due {
			due = elapsed + inquiryProgressPeriod
			options.OnProgress(InquiryStats{elapsed, o.Stats().Calls, o.Stats().Conflicts, len(candidates), o.Best, o.Bound})
		}
		if ctx.Err() == nil {
			return nil
		}
		return context.Cause(ctx)
	}
	o = explain.NewOracle(program, nodesOf(candidates), poll)
	return o
}

func nodesOf(constraints []Constraint) []model.Constraint {
	nodes := make([]model.Constraint, len(constraints))
	for i, c := range constraints {
		nodes[i] = c.node
	}
	return nodes
}

func pick(constraints []Constraint, indexes []int) (picked []Constraint) {
	for _, i := range indexes {
		picked = append(picked, constraints[i])
	}
	return picked
}

// domainsOf returns the current domains of a program, by variable index.
func domainsOf(program *compile.Program) []explain.Values {
	domains := make([]explain.Values, len(program.Vars))
	for i, x := range program.Vars {
		domains[i] = program.Engine.Ranges(program.Var(x))
	}
	return domains
}

// tutor reasons with some constraints alone, from some domains. It holds no direct change
// as given, so that each one that matters shows as a fact.
func (p *Problem) tutor(ctx context.Context, options Inquiry, constraints []Constraint, domains []explain.Values) *explain.Tutor {
	program := compile.New()
	program.Extend(p.program.Vars, nil)
	return explain.NewTutor(options.oracle(ctx, program, constraints), domains)
}
