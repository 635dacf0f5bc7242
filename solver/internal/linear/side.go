package linear

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// A side is a column seen from its minimum (twice its index) or from its maximum (one more).
// Its height is the distance from that bound. If that can only be 0 or 1, the side is a literal.
type side int32

func (s side) column() int    { return int(s >> 1) }
func (s side) opposite() side { return s ^ 1 }
func (s side) sign() int      { return 1 - 2*int(s&1) }

func (m *matrix) varOf(s side) engine.Var { return m.columns[s.column()] ^ engine.Var(s&1) }

// span returns the largest height that a side can have.
func (m *matrix) span(s side) int { return m.engine.Max(m.varOf(s)) - m.engine.Min(m.varOf(s)) }

// height returns that of a side in the relaxation's solution.
func (r *Relaxation) height(s side) float64 {
	return float64(s.sign())*r.valueOf(s.column()) - float64(r.engine.Min(r.varOf(s)))
}

// nearSide returns the side of a column whose height is less.
func (r *Relaxation) nearSide(column int) side {
	s := side(2 * column)
	if r.height(s.opposite()) < r.height(s) {
		return s.opposite()
	}
	return s
}

// addHeight adds a multiple of a side's height to the sum of a row.
func (m *matrix) addHeight(r *row, coeff int, s side) {
	r.terms = append(r.terms, term{s.column(), s.sign() * coeff})
	r.total += coeff * m.engine.Min(m.varOf(s))
}
