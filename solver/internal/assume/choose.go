package assume

import "github.com/chocorepl/chocorepl/solver/internal/engine"

const (
	// firstFailWindow is how many variables are compared for one decision, so that a
	// descent through a large problem is not quadratic.
	firstFailWindow = 128
	// wideDomain is the size from which trying values one by one may never end.
	wideDomain = 64
)

// choose returns the most active atom. When conflicts point to none, it gives the
// variable with the fewest values its phase, or in every other restart halves a wide one.
func (s *Search) choose() (decision engine.Atom, found bool) {
	e := s.engine
	x, found := s.firstOpen()
	if !found {
		return engine.False(), false
	}
	if s.hasFailed { // before that, the active atoms may have nothing to do with this question
		atom, active := s.Order.MostActive()
		if active {
			return atom, true
		}
	}
	rest := s.question.Vars[s.open:]
	for _, y := range rest[:min(len(rest), firstFailWindow)] {
		if e.Size(x) == 2 {
			break
		}
		if !e.Fixed(y) && e.Size(y) < e.Size(x) {
			x = y
		}
	}
	phase := s.Order.Phase(x)
	if s.restarts%2 == 0 || e.Size(x) < wideDomain {
		return engine.Eq(x, phase), true
	}
	half := engine.Le(x, (e.Min(x)+e.Max(x))>>1)
	if !half.Accepts(phase) {
		half = half.Not()
	}
	return half, true
}

func (s *Search) firstOpen() (x engine.Var, found bool) {
	for vars := s.question.Vars; s.open < len(vars); s.open++ {
		if !s.engine.Fixed(vars[s.open]) {
			return vars[s.open], true
		}
	}
	return engine.Zero, false
}
