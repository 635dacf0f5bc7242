package custom

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Question is guard implies that a constraint has the wanted truth, by asking the user's verdict
// after each change. It prunes nothing but the guard.
type Question struct {
	Vars   []engine.Var
	Judge  func() (model.Verdict, error)
	Wanted bool
	Guard  engine.Atom
	// Enforced says that other propagators take over once the guard is true.
	Enforced bool
}

// Subscribe implements engine.Propagator.
func (p *Question) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.Vars, engine.Changed)
	s.OnTrue(p.Guard)
	s.Cost(engine.Quadratic)
}

// Propagate implements engine.Propagator.
func (p *Question) Propagate(e *engine.Engine) bool {
	if e.IsFalse(p.Guard) || p.Enforced && e.IsTrue(p.Guard) {
		return e.Sleep()
	}
	switch verdict, err := p.Judge(); {
	case err != nil:
		return e.Abort(err)
	case verdict == model.Open:
		return true
	case (verdict == model.Entailed) == p.Wanted:
		return e.Sleep()
	default:
		return e.Enforce(p.Guard.Not(), engine.Default) && e.Sleep()
	}
}
