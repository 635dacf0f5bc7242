package solver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/custom"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Listener describes a constraint of the caller's own that, unlike a [Filter], is told what changed.
// Its functions read and narrow its variables only.
type Listener struct {
	// Name is how it is written. [Constraint.Format] and [Constraint.Listener] hand it back.
	Name fmt.Stringer
	// Vars are its variables by position, each an *IntVar or a *SetVar.
	Vars []fmt.Stringer
	// Priority orders the notices PropagateNotice, from 1, the soonest, to 4.
	Priority int
	// Notify propagates, and returns errors as a filter does. Notices are queued, never nested: first the
	// awakenings, then fixed variables, bounds and removals, each oldest first, and only then a propagation.
	// What it gives to [Problem.OnBacktrack] is also undone before it is started afresh, as after a Restore.
	Notify func(Notice) error

	// The rest is optional, and a search calls it only under a connector.

	// Test says whether it holds, with all its variables fixed. Without it, Notify is tried on them.
	Test func() (bool, error)
	// Judge returns Entailed, Violated or Open for the current domains.
	Judge func() (State, error)
	// Opposite returns a constraint on the same variables that propagates the opposite.
	Opposite func() (Constraint, error)
}

// Notice is one call to a [Listener]. The domain has changed already.
type Notice struct {
	Kind     NoticeKind
	Position int     // of the variable, from 0
	Removed  []Range // for RemovedNotice
}

// NoticeKind is what a notice tells.
type NoticeKind uint8

// The kinds of notice.
const (
	AwakeNotice     NoticeKind = iota // it has to hold from now on
	FixedNotice                       // that change gives no other notice
	MinNotice                         // the minimum rose, or the kernel grew
	MaxNotice                         // the maximum fell, or the envelope shrank
	RemovedNotice                     // values went from between the bounds
	PropagateNotice                   // it asked for this
)

// Propagator is a [Listener] at work.
type Propagator struct {
	listener   Listener
	constraint Constraint
	vars       []*IntVar // with the members of the sets
	face       custom.Listener
	opposite   model.Constraint // once it was needed
	requested  *bool            // while Notify stands in for Test: it has asked to propagate
}

// NewPropagator makes the constraint that a listener describes.
func NewPropagator(l Listener) *Propagator {
	c := &Propagator{listener: l}
	var o operands
	if l.Name == nil || l.Notify == nil {
		c.constraint = o.checked(nil, errMissing)
		return c
	}
	for _, v := range l.Vars {
		o.fail(c.addVar(&o, v))
	}
	if len(l.Vars) == 0 {
		o.fail(fmt.Errorf("%s has no variable", l.Name))
	}
	terms := termList(&o, c.vars)
	node := &model.Global{
		Written: model.Form{Kind: model.Alias, Args: []model.Node{model.External{Stringer: l.Name}, model.Terms(terms)}},
		Terms:   terms, UserTest: c.test, Judge: c.judge, Post: c.post,
	}
	if l.Opposite != nil {
		node.PostOpposite = c.postOpposite
	}
	c.constraint = o.newConstraint(node)
	if o.problem != nil {
		c.face.Priority, c.face.Memory, c.face.Notify = min(max(l.Priority, 1), custom.Priorities)-1, &o.problem.memory, c.notify
	}
	return c
}

func (c *Propagator) addVar(o *operands, v fmt.Stringer) error {
	at := custom.Position{First: len(c.vars), Count: 1}
	x, _ := v.(*IntVar)
	s, _ := v.(*SetVar)
	switch {
	case x != nil:
		c.vars, at.Interval = append(c.vars, x), x.IsInterval()
	case s != nil:
		o.set(s)
		c.vars, at.Count, at.Set = append(c.vars, s.members...), len(s.members), true
	default:
		return fmt.Errorf("%s lacks its variable number %d", c.listener.Name, len(c.face.Positions)+1)
	}
	c.face.Positions = append(c.face.Positions, at)
	return nil
}

// Constraint returns the constraint, to be posted or to stand under a connector.
func (c *Propagator) Constraint() Constraint { return c.constraint }

// Listener returns the Name of the listener that c was made from, or nil.
func (c Constraint) Listener() fmt.Stringer {
	if g, ok := c.node.(*model.Global); ok && g.Written.Kind == model.Alias {
		return g.Written.Args[0].(model.External).Stringer
	}
	return nil
}

// Request queues an AwakeNotice, or else a PropagateNotice, unless one of the two waits.
func (c *Propagator) Request(awake bool) {
	kind := custom.Propagate
	if awake {
		kind = custom.Awake
	}
	if c.requested != nil {
		*c.requested = true
	} else if p := c.constraint.problem; p != nil {
		p.program.Agenda().Ask(p.program.Engine, &c.face, kind)
	}
}

// Mute stops its notices, or starts them again, until the current world is popped.
// It is for a constraint that finds itself entailed, and leaves the model as it is.
func (c *Propagator) Mute(muted bool) {
	if p := c.constraint.problem; p != nil {
		p.program.Agenda().Mute(p.program.Engine, &c.face, muted)
	}
}

// Forget takes back all that the listeners of its problem have stored. They are started afresh when next needed.
func (c *Propagator) Forget() {
	if p := c.constraint.problem; p != nil {
		p.memory.Forget()
		c.Request(false)
	}
}

// Own runs a change to the variable at a position. If that reports that it did just what was
// meant, the listener is not told of it.
func (c *Propagator) Own(position int, change func() (asMeant bool, err error)) error {
	p := c.constraint.problem
	if p == nil {
		return c.constraint.err
	}
	start := p.program.Engine.TrailLength()
	asMeant, err := change()
	if asMeant && err == nil {
		p.program.Agenda().Own(p.program.Engine, &c.face, position, start)
	}
	return err
}

func (c *Propagator) post(b model.Builder, vars []engine.Var) {
	program := compile.Of(b)
	program.Agenda().Post(program.Engine, &c.face, vars, program, b.Post)
}

func (c *Propagator) postOpposite(b model.Builder, vars []engine.Var) {
	if c.opposite == nil {
		opposite, err := c.listener.Opposite()
		o := operands{problem: c.constraint.problem}
		o.fail(err)
		node := o.constraint(opposite)
		if o.err != nil { // it surfaces when the opposite is needed
			b.Post(&custom.Question{Vars: vars, Judge: func() (model.Verdict, error) { return model.Open, o.err }})
			return
		}
		c.opposite = node
	}
	b.Require(c.opposite)
}

func (c *Propagator) notify(d model.Domains, event custom.Event) bool {
	program := d.(*compile.Program)
	notice := Notice{Kind: NoticeKind(event.Kind), Position: event.Position}
	if event.Kind == custom.Removed {
		notice.Removed = publicRanges(event.Removed)
	}
	return verdictOfFilter(program.Engine, c.constraint.problem.lend(program, func() error { return c.listener.Notify(notice) }))
}

// judge asks the listener about a program's domains. Fixed variables always get a verdict.
func (c *Propagator) judge(d model.Domains) (verdict model.Verdict, err error) {
	err = c.constraint.problem.lend(d.(*compile.Program), func() error {
		verdict, err = c.verdict()
		return err
	})
	return verdict, err
}

func (c *Propagator) verdict() (model.Verdict, error) {
	state, err := Open, error(nil)
	if c.listener.Judge != nil {
		state, err = c.listener.Judge()
	}
	isOpen := func(x *IntVar) bool { return x.Min() < x.Max() }
	if state == Open && err == nil && !slices.ContainsFunc(c.vars, isOpen) {
		state, err = Entailed, c.check()
	}
	switch {
	case state == Violated || errors.Is(err, ErrContradiction):
		return model.Violated, nil
	case state == Entailed:
		return model.Entailed, err
	default:
		return model.Open, err
	}
}

// test is the constraint's meaning.
func (c *Propagator) test(values []int) (bool, error) {
	return (&userFilter{c.vars, c.check}).test(values)
}

// check returns a contradiction unless the fixed variables are a solution.
func (c *Propagator) check() error {
	if c.listener.Test == nil {
		return c.tryPropagating()
	}
	holds, err := c.listener.Test()
	if err == nil && !holds {
		return ErrContradiction
	}
	return err
}

func (c *Propagator) tryPropagating() error {
	e, outer, requested := c.constraint.problem.program.Engine, c.requested, false
	c.requested = &requested
	level := e.Level()
	e.Push()
	defer func() {
		e.PopTo(level)
		c.requested = outer
	}()
	err := c.listener.Notify(Notice{Kind: AwakeNotice})
	if err == nil && requested {
		err = c.listener.Notify(Notice{Kind: PropagateNotice})
	}
	return err
}
