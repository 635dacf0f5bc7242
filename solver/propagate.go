package solver

import (
	"context"
	"fmt"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/search"
)

// ErrContradiction is what errors.Is finds in every [Contradiction]. A filter or a
// branching returns it, or an error that wraps it, to say that there is no solution here.
var ErrContradiction = search.ErrContradiction

// Contradiction is the error for a state that has no solution.
type Contradiction struct {
	// Variable is the one that would have lost its last value, or nil.
	Variable *IntVar
	// Constraint is the posted constraint that failed. It is the zero value after a direct change.
	Constraint Constraint
	// Refused is what could not be made true, if that is known.
	Refused Constraint

	proof     *Proof
	postponed func() // makes the proof
}

// Error says what failed.
func (c *Contradiction) Error() string {
	switch {
	case c.Constraint.Name() != "":
		return fmt.Sprintf("contradiction: %q cannot hold", c.Constraint.Name())
	case c.Constraint.node != nil:
		return fmt.Sprintf("contradiction: %s cannot hold", c.Constraint)
	case c.Refused.node != nil:
		return fmt.Sprintf("contradiction: %s is impossible", c.Refused)
	default:
		return "contradiction"
	}
}

// Unwrap returns ErrContradiction.
func (c *Contradiction) Unwrap() error { return ErrContradiction }

// contradiction describes the engine's last conflict, while the domains still show it.
func (p *Problem) contradiction() *Contradiction {
	if !p.busy() {
		return p.provenContradiction()
	}
	refused, cause := p.program.Engine.Conflict()
	return p.describeConflict(refused, cause.Prop)
}

func (p *Problem) describeConflict(refused engine.Atom, culprit engine.PropID) *Contradiction {
	c := &Contradiction{Constraint: p.constraintBehind(culprit)}
	if refused.Var() != engine.Zero {
		c.Refused = p.describe(refused)
		if x := p.declaredAs(refused.Var()); x != nil && !x.Hidden() {
			c.Variable = p.handles[x.Index]
		}
	}
	return c
}

// constraintBehind returns the posted constraint that a propagator was made for, or the zero value.
func (p *Problem) constraintBehind(id engine.PropID) Constraint {
	if post := p.program.FirstUser(id); id >= 0 && post >= 0 {
		return p.constraintOf(p.program.Posts[post].Constraint)
	}
	return Constraint{}
}

func (p *Problem) describe(a engine.Atom) Constraint { return p.constraintOf(p.program.Describe(a)) }

// Propagate removes values until no constraint has more to remove. After a [Contradiction]
// or any other error the domains are as they were before the call. Inside a filter it does nothing.
func (p *Problem) Propagate(ctx context.Context) error {
	e := p.program.Engine
	if e.Propagating() {
		return nil
	}
	if p.running == nil {
		p.truthTables.wake(e)
	}
	defer p.pollContext(ctx)()
	start := e.TrailLength()
	p.noteOperation(edit{kind: propagated}, start)
	e.Push()
	ok := e.Propagate()
	err := e.TakeAbort()
	if err == nil && p.tracer != nil {
		err = p.trace(start, ok)
	}
	if err == nil && ok {
		e.Commit()
		p.commitEdits()
		return nil
	}
	if err == nil {
		err = p.contradiction()
	}
	e.Pop()
	return err
}

// pollContext lets a context interrupt propagation, until the function that it returns is called.
func (p *Problem) pollContext(ctx context.Context) (restore func()) {
	e := p.program.Engine
	previous := e.Poll
	if previous == nil {
		e.Poll = func() error { return context.Cause(ctx) }
	}
	return func() { e.Poll = previous }
}

// checkEvery returns the cause of a context that has ended, once in a thousand or so steps of a loop.
func checkEvery(ctx context.Context, step int) error {
	if step%1024 != 0 {
		return nil
	}
	return context.Cause(ctx)
}

// change applies a direct change to a domain: by the user, a filter or a branching.
func (p *Problem) change(n narrowing) error {
	e, atom := p.program.Engine, n.atom(p.program)
	start := e.TrailLength()
	if p.running != nil && !e.Propagating() && (n.more > 0 || !e.IsTrue(atom)) {
		p.running.Decided(atom)
		defer e.ActAs(e.ActAs(engine.Decision))
	}
	if n.narrow(p.program) {
		p.noteOperation(edit{narrowing: n}, start)
		return nil
	}
	c := p.contradiction()
	if n.more == 0 && atom.Var() != engine.Zero {
		c.Refused = p.describe(atom)
	}
	return c
}

// Propagation is what one propagation did.
type Propagation struct {
	Changes []Change
	// Failure is the contradiction that it ended in, or nil.
	Failure *Contradiction
}

// Change is one deduction.
type Change struct {
	// Fact is what became true, such as x >= 3.
	Fact Constraint
	// By is the posted constraint that deduced it. It is the zero value for a learnt nogood.
	By Constraint
	// Variable is the one that lost values, or nil if it is a set variable.
	Variable *IntVar
}

// SetTracer has each propagation reported, in a search too; nil stops that.
// An error from the tracer ends the propagation or the search.
func (p *Problem) SetTracer(tracer func(Propagation) error) { p.tracer = tracer }

func (p *Problem) trace(start int, ok bool) error {
	report := Propagation{Changes: p.changesFrom(start)}
	if !ok {
		report.Failure = p.contradiction()
	}
	return p.tracer(report)
}

// changesFrom lists the deductions on the user's variables from a position of the trail on.
func (p *Problem) changesFrom(start int) []Change {
	e := p.program.Engine
	var changes []Change
	for i := start; i < e.TrailLength(); i++ {
		x := p.prunedAt(i)
		if x == nil {
			continue
		}
		change := Change{Fact: p.describe(e.AskedAt(i)), By: p.constraintBehind(e.CauseAt(i).Prop)}
		if !x.Hidden() {
			change.Variable = p.handles[x.Index]
		}
		changes = append(changes, change)
	}
	return changes
}
