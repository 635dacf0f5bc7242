package counting

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// Count says that a variable is the number of true atoms in a list.
type Count struct {
	atoms []engine.Atom
	n     engine.Var
	open  int // atoms[open:] are decided
	sure  int // how many of those are true
}

// NewCount returns the constraint n = the number of true atoms. It keeps the slice.
func NewCount(atoms []engine.Atom, n engine.Var) *Count {
	return &Count{atoms: atoms, n: n, open: len(atoms)}
}

// Subscribe implements engine.Propagator.
func (p *Count) Subscribe(s *engine.Subscriber) {
	for _, a := range p.atoms {
		s.OnTrue(a)
		s.OnTrue(a.Not())
	}
	s.On(p.n, engine.Bounds)
	s.Cost(engine.Linear)
}

// The hints of Count.
const (
	enoughTrue  engine.Hint = iota // n rose
	enoughFalse                    // n fell
	noMoreTrue
	noMoreFalse
)

// Propagate implements engine.Propagator.
func (p *Count) Propagate(e *engine.Engine) bool {
	atoms, sure := p.atoms[:p.open], p.sure
	for i := len(atoms) - 1; i >= 0; i-- {
		a := atoms[i]
		if e.IsTrue(a) {
			sure++
		} else if !e.IsFalse(a) {
			continue
		}
		last := len(atoms) - 1
		atoms[i], atoms[last] = atoms[last], a
		atoms = atoms[:last]
	}
	e.SetInt(&p.open, len(atoms))
	e.SetInt(&p.sure, sure)
	if !e.SetMin(p.n, sure, enoughTrue) || !e.SetMax(p.n, sure+len(atoms), enoughFalse) {
		return false
	}
	full, short := e.Max(p.n) == sure, e.Min(p.n) == sure+len(atoms)
	if !full && !short {
		return true
	}
	for _, a := range atoms {
		// An atom that changed meanwhile, being on the same variable as another, is left to the next run.
		if full && !e.IsTrue(a) {
			e.Enforce(a.Not(), noMoreTrue)
		} else if !full && !e.IsFalse(a) {
			e.Enforce(a, noMoreFalse)
		}
	}
	return true
}

// Explain implements engine.Explainer.
func (p *Count) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	bound := a.Value()
	switch h {
	case noMoreTrue:
		bound = r.Max(p.n)
		r.AddMax(p.n)
	case noMoreFalse:
		bound = r.Min(p.n)
		r.AddMin(p.n)
	}
	countTrue := h == enoughTrue || h == noMoreTrue
	if !countTrue {
		bound = len(p.atoms) - bound
	}
	// The atoms decided first are at the back, and make the best reason.
	for i := len(p.atoms) - 1; bound > 0; i-- {
		atom := p.atoms[i]
		if !countTrue {
			atom = atom.Not()
		}
		if r.IsTrue(atom) {
			r.Add(atom)
			bound--
		}
	}
}
