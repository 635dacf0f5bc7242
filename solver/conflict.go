package solver

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/explain"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Diagnosis is the answer to a question about constraints that cannot hold together.
//
// Such questions are about the model: the declared domains, the direct changes and the active
// constraints, with each named group as one. They ignore soft constraints and the decisions
// of a search, and leave the problem as it is.
type Diagnosis struct {
	// Constraints are in the order of posting, or of the candidates.
	Constraints []Constraint
	// Changes are the direct changes to their variables, which may play a part too.
	Changes Facts
	// Solution is nil if there is none to show: see each method.
	Solution *Solution
	// Hopeless says that what WhyNot found was seen to have no solution even without the wish.
	Hopeless bool
	// Partial comes with an error, such as the context's. The constraints are the best
	// answer so far, and fewer might do.
	Partial bool
}

// ErrOutsideCandidates says that there is no solution even without all the candidates.
var ErrOutsideCandidates = errors.New("there is no solution even without all the candidates")

// Conflict returns posted constraints that cannot hold together, though they can without
// any one of them. It returns none if the problem has a solution. See [Diagnosis].
func (p *Problem) Conflict(ctx context.Context) ([]Constraint, error) {
	return complete(p.FindConflict(ctx, Inquiry{}))
}

// Repair returns as few posted constraints as possible without which the problem has a solution.
func (p *Problem) Repair(ctx context.Context) ([]Constraint, error) {
	return complete(p.FindRepair(ctx, Inquiry{}))
}

func complete(d Diagnosis, err error) ([]Constraint, error) {
	if err != nil {
		return nil, err
	}
	return d.Constraints, nil
}

// FindConflict is Conflict with options. If there is no conflict, it gives a solution.
func (p *Problem) FindConflict(ctx context.Context, options Inquiry) (Diagnosis, error) {
	q, err := p.inquire(ctx, options)
	if err != nil {
		return Diagnosis{}, err
	}
	d, err := q.conflict()
	if err == nil && d.Solution == nil && len(d.Constraints) == 0 {
		err = ErrOutsideCandidates
	}
	return d, err
}

// WhyNot returns posted constraints that rule c out of every solution, none of them needlessly.
// If c can hold, it gives a solution where it does. It gives neither if c is impossible without
// any candidate.
func (p *Problem) WhyNot(ctx context.Context, c Constraint, options Inquiry) (Diagnosis, error) {
	q, err := p.inquire(ctx, options, c)
	if err != nil {
		return Diagnosis{}, err
	}
	d, err := q.conflict()
	if err != nil || d.Solution != nil {
		return d, err
	}
	plain, err := p.inquire(ctx, Inquiry{Candidates: options.Candidates})
	if err != nil {
		return d, err
	}
	d.Hopeless = plain.oracle.QuicklyRefutes(q.found)
	return d, plain.oracle.Err()
}

// FindRepair is Repair with options. It gives a solution of the constraints that are left.
func (p *Problem) FindRepair(ctx context.Context, options Inquiry) (Diagnosis, error) {
	q, err := p.inquire(ctx, options)
	if err != nil {
		return Diagnosis{}, err
	}
	repair, solution := q.oracle.Repair()
	if solution == nil && q.oracle.Err() == nil {
		return Diagnosis{}, ErrOutsideCandidates
	}
	return q.diagnosis(repair, solution), q.oracle.Err()
}

// A consultation is an oracle on the candidates of one inquiry.
type consultation struct {
	problem    *Problem
	oracle     *explain.Oracle
	candidates []Constraint
	supposed   []Constraint
	domains    []explain.Values // after the direct changes
	found      []int            // the last conflict
}

// inquire makes an oracle that takes for granted some suppositions, and what is not a candidate.
func (p *Problem) inquire(ctx context.Context, options Inquiry, supposed ...Constraint) (*consultation, error) {
	if p.busy() {
		return nil, errBusy
	}
	s := p.statement()
	candidates, given, err := p.divide(s.hard, options.Candidates)
	if err != nil {
		return nil, err
	}
	aside, err := s.problemUntil(ctx, given)
	if err != nil {
		return nil, err
	}
	for _, c := range supposed {
		o := operands{problem: p}
		node := o.constraint(c)
		if o.err != nil {
			return nil, o.err
		}
		if err := p.checkExists(node); err != nil {
			return nil, err
		}
		if err := aside.program.Post(node); err != nil {
			return nil, err
		}
	}
	q := &consultation{problem: p, candidates: candidates, supposed: supposed, domains: domainsOf(aside.program)}
	q.oracle = options.oracle(ctx, aside.program, candidates)
	return q, nil
}

// divide returns the wanted constraints that are active and hard, and all the others that are.
func (p *Problem) divide(hard, wanted []Constraint) (candidates, others []Constraint, err error) {
	if wanted == nil {
		return hard, nil, nil
	}
	chosen := map[int]bool{}
	isLeft := func(post int) bool { return p.program.Active(post) && !p.posted[post].Soft && !chosen[post] }
	for _, c := range wanted {
		posted, err := p.Posted(c)
		if err != nil {
			return nil, nil, err
		}
		posts := slices.DeleteFunc(p.posts(posted), func(post int) bool { return !isLeft(post) })
		for _, post := range posts {
			chosen[post] = true
		}
		switch {
		case len(posts) == 0:
		case posted.group != "":
			candidates = append(candidates, p.groupOf(posted.group, posts))
		default:
			candidates = append(candidates, p.constraintOf(posted.node))
		}
	}
	return candidates, p.groupsOf(isLeft), nil
}

func (q *consultation) conflict() (Diagnosis, error) {
	conflict, refuted := q.oracle.Conflict()
	q.found = conflict
	if !refuted && q.oracle.Err() == nil {
		return q.diagnosis(nil, q.oracle.Solution()), nil
	}
	return q.diagnosis(conflict, nil), q.oracle.Err()
}

func (q *consultation) diagnosis(found []int, solution *model.Assignment) Diagnosis {
	p := q.problem
	d := Diagnosis{Constraints: pick(q.candidates, found), Changes: Facts{problem: p}}
	d.Partial = q.oracle.Err() != nil && len(found) > 0
	for _, x := range model.VarsOf(model.And(nodesOf(slices.Concat(q.supposed, d.Constraints))...)) {
		if domain := q.domains[x.Index]; !slices.Equal(domain, x.Domain) {
			d.Changes.facts = append(d.Changes.facts, explain.Fact{Var: x, Values: domain})
		}
	}
	if solution != nil {
		d.Solution = &Solution{Number: 1, problem: p, vars: p.program.KeepVars(len(p.program.Vars))}
		for _, x := range d.Solution.vars {
			v, _ := x.Value(solution) // a hidden variable may have none
			d.Solution.values = append(d.Solution.values, int32(v))
		}
	}
	return d
}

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
