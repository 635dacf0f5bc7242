package linear

import (
	"cmp"
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// A cut is a row that every solution in integers satisfies, and the relaxation's solution does not.
type cut struct {
	row
	depth float64 // the distance from that solution to the row
}

// cutting is the state of the search for cuts, which goes in rounds.
type cutting struct {
	first int // of the rows that are cuts
	size  int // their coefficients
	room  int // the most that those may be
	found []cut

	firstBound float64 // of the relaxation, before any cut
	bound      float64 // at the last round that paid
	idle       int     // the rounds since then
	resume     int64   // after too many of those, one more is tried when the engine has done this much work
}

const (
	minCutRoom   = 20_000
	cutsPerRound = 100
	maxLooking   = 30_000_000 // operations
	minDepth     = 1e-3
	patience     = 3    // rounds
	notableGain  = 0.02 // of the gap to the best solution, or of many times the gain so far
)

// Loose reports whether Tighten is worth calling.
func (r *Relaxation) Loose() bool {
	return r.cutting.idle < patience || r.engine.Work() >= r.cutting.resume
}

// Unfinished reports whether the last run of the simplex method was cut short.
func (r *Relaxation) Unfinished() bool { return r.cutShort }

// Bound returns the objective's at the last round that paid, or else minus infinity.
func (r *Relaxation) Bound() float64 {
	if r.goal < 0 || r.cutting.resume == 0 {
		return math.Inf(-1)
	}
	return r.cutting.bound
}

// Rising reports whether the last round has paid.
func (r *Relaxation) Rising() bool {
	return r.cutting.idle == 0 && r.cutting.bound > r.cutting.firstBound
}

// Tighten goes on with the relaxation, or adds a round of cuts to it. The engine must be at a
// fixpoint whose domains hold for good, and the caller propagates afterwards.
func (r *Relaxation) Tighten() {
	e, c := r.engine, &r.cutting
	if !r.cutShort && r.level == e.Level() { // or else its solution is not that of the root
		r.noteRound()
		if !r.solved || !r.addCuts() && len(r.probes.facts) == 0 {
			c.idle = patience
		}
		c.resume = 2 * e.Work()
	}
	for _, a := range r.probes.facts {
		if !e.IsFalse(a) { // when a literal and its opposite both fail, propagation finds that again
			e.Assume(a, engine.Given)
		}
	}
	r.probes.facts = r.probes.facts[:0]
	e.Schedule(r.id)
}

func (r *Relaxation) noteRound() {
	c := &r.cutting
	c.idle++
	if r.goal < 0 {
		return
	}
	bound := sign(r.objective) * r.valueOf(r.goal)
	if c.resume == 0 {
		c.firstBound, c.bound = bound, bound
	}
	if gap := min(float64(r.engine.Max(r.objective))-bound, 20*(bound-c.firstBound)); bound-c.bound > notableGain*gap+minDepth {
		c.bound, c.idle = bound, 0
	}
}

// addCuts replaces the cuts that have come loose by the deepest new ones, and reports whether there were any.
func (r *Relaxation) addCuts() bool {
	c := &r.cutting
	c.found = c.found[:0]
	for _, find := range []func(){r.findOwnCuts, r.findDistinctCuts, r.findImpliedCuts, r.findRoundedRows, r.findGomoryCuts} {
		find()
		if r.engine.Aborted() || !r.spend() {
			return false
		}
	}
	if c.size > c.room/2 {
		r.forgetLooseCuts()
	}
	slices.SortStableFunc(c.found, func(a, b cut) int { return cmp.Compare(b.depth, a.depth) })
	c.found = slices.CompactFunc(c.found, func(a, b cut) bool { return slices.Equal(a.terms, b.terms) })
	before := len(r.rows)
	for _, k := range c.found[:min(len(c.found), cutsPerRound)] {
		if c.size+len(k.terms) <= c.room {
			r.addRow(k.row)
			c.size += len(k.terms)
		}
	}
	return len(r.rows) > before
}

// mayLook reports whether one way to find cuts may go on in this round.
func (r *Relaxation) mayLook() bool {
	return r.simplex.work < maxLooking && len(r.cutting.found) < 10*cutsPerRound
}

func (r *Relaxation) forgetLooseCuts() {
	c := &r.cutting
	r.simplex.forgetLooseRows(c.first)
	for i := c.first; i < len(r.rows); i++ {
		if r.simplex.rows[i] == nil {
			c.size -= len(r.rows[i].terms)
			r.rows[i] = row{}
		}
	}
}

func (r *Relaxation) addRow(added row) {
	top, scaled := 0.0, make([]entry, len(added.terms))
	for _, t := range added.terms {
		top = max(top, math.Abs(float64(t.coeff))*r.unit[t.column])
	}
	for i, t := range added.terms {
		scaled[i] = entry{t.column, float64(t.coeff) * r.unit[t.column] / top}
	}
	r.rows, r.weight = append(r.rows, added), append(r.weight, 1/top)
	r.simplex.addRow(scaled, float64(added.total)/top)
	r.solved = false
}

// measure returns an inequality as a cut in its lowest terms. Its depth is 0 if it is of no use.
func (r *Relaxation) measure(terms []term, total int) cut {
	k := cut{row: row{terms: merged(terms)}}
	r.simplex.work += 16 * len(terms)
	divisor := 0
	for _, t := range k.terms {
		divisor = arith.GCD(divisor, arith.Abs(t.coeff))
	}
	if divisor == 0 {
		return cut{}
	}
	k.total = arith.FloorDiv(total, divisor)
	k.magnitude = math.Abs(float64(k.total))
	excess, norm := -float64(k.total), 0.0
	for i := range k.terms {
		t := &k.terms[i]
		t.coeff /= divisor
		coeff := float64(t.coeff)
		excess, norm = excess+coeff*r.valueOf(t.column), norm+coeff*coeff
		k.magnitude += math.Abs(coeff) * r.reach(r.columns[t.column])
	}
	if k.magnitude < maxMagnitude {
		k.depth = excess / math.Sqrt(norm)
	}
	return k
}

func (c *cutting) offer(k cut) {
	if k.depth > minDepth {
		c.found = append(c.found, k)
	}
}
