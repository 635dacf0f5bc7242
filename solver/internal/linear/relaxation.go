package linear

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// Relaxation is a propagator that bounds the objective by the linear relaxation, fails when
// that has no solution, and removes the values that would cost too much.
type Relaxation struct {
	*matrix
	simplex *simplex
	// Refutations counts its failures.
	Refutations int

	objective engine.Var
	goal      int       // its column, or -1
	unit      []float64 // by column: the value of its variable for 1 in the simplex
	weight    []float64 // by row: what it was multiplied by there
	solved    bool      // the simplex is at its optimum
	cutShort  bool      // or it has run out of steps
	level     int       // the engine's, at the last run
	ceiling   int       // the objective's maximum at the last run that pivoted

	coeffs []int   // by column
	proofs []proof // proofs[:depth] are behind changes on the trail
	depth  int

	id      engine.PropID
	cutting cutting
	probes  probes
}

// proof is a sum of rows, each with its multiplier: terms ≤ total.
type proof struct {
	terms  []propagator.Summand
	total  int
	reason *propagator.LinearLessEq // made when first asked for
}

// Each column gets a small random cost, to break the ties that stall the simplex method. In units of the
// objective, it is up to the first over the column's range, and for one step well above the method's tolerance.
const perturbation, leastPerturbation = 1e-4, 1e-6

// Post adds the relaxation of an engine's constraints to it, with a Boolean for each fact
// that they count. It returns nil if there is none, or it is too large. The engine is
// at a fixpoint, in no world. The objective is Zero if there is none.
func Post(e *engine.Engine, objective engine.Var, random *rand.Rand) *Relaxation {
	m := readMatrix(e)
	if m == nil || len(m.rows) < 2 {
		return nil
	}
	r := &Relaxation{matrix: m, objective: objective, goal: -1, coeffs: make([]int, len(m.columns))}
	rows, cost := r.scaled(), make([]float64, len(m.columns))
	for j, x := range m.columns {
		cost[j] = max(perturbation/float64(max(e.Max(x)-e.Min(x), 1)), leastPerturbation) * (1 + random.Float64()) / 2 * r.unit[j]
		if x == objective.Plain() {
			r.goal, cost[j] = j, sign(objective)*r.unit[j]
		}
	}
	r.simplex = newSimplex(rows, cost)
	for i, row := range m.rows {
		v := r.simplex.slack(i)
		r.simplex.lo[v], r.simplex.hi[v] = math.Inf(-1), float64(row.total)*r.weight[i]
		if row.equal {
			r.simplex.lo[v] = r.simplex.hi[v]
		}
	}
	r.id, r.cutting = e.Post(r), cutting{first: len(m.rows), room: max(m.size, minCutRoom)}
	return r
}

func sign(x engine.Var) float64 {
	if x.Negated() {
		return -1
	}
	return 1
}

// scaled returns the rows in floating point, with 1 as the largest entry of each row and then of each column.
func (r *Relaxation) scaled() [][]entry {
	largest := make([]float64, len(r.columns))
	for _, row := range r.rows {
		top := 0
		for _, t := range row.terms {
			top = max(top, t.coeff, -t.coeff)
		}
		for _, t := range row.terms {
			largest[t.column] = max(largest[t.column], math.Abs(float64(t.coeff)/float64(top)))
		}
		r.weight = append(r.weight, 1/float64(top))
	}
	for _, top := range largest {
		r.unit = append(r.unit, 1/cmp.Or(top, 1))
	}
	rows := make([][]entry, len(r.rows))
	for i, row := range r.rows {
		for _, t := range row.terms {
			rows[i] = append(rows[i], entry{t.column, float64(t.coeff) * r.weight[i] * r.unit[t.column]})
		}
	}
	return rows
}

// Subscribe implements engine.Propagator.
func (r *Relaxation) Subscribe(s *engine.Subscriber) {
	s.OnEach(r.columns, engine.Bounds)
	s.Cost(engine.Cubic)
	s.Idempotent() // or near enough, for a constraint that the others imply
}

const (
	// operationsPerWork is an estimate that makes a unit of work take about as long here as in other propagators.
	operationsPerWork = 16
	// A run is cut short after so many steps. The next one goes on from there.
	maxSteps = 300
)

// Propagate implements engine.Propagator.
func (r *Relaxation) Propagate(e *engine.Engine) bool {
	if r.probes.running {
		return true
	}
	s := r.simplex
	r.level = e.Level()
	r.readBounds()
	if !s.moveToBounds() && r.solved && s.leaving() < 0 && r.ceiling == e.Max(r.objective) {
		return r.spend()
	}
	steps, alive := 0, true
	result := s.solve(func() bool {
		steps++
		alive = r.spend()
		return !alive || steps > maxSteps || r.goal >= 0 && sign(r.objective)*r.valueOf(r.goal) > float64(e.Max(r.objective))+0.5
	})
	r.solved, r.cutShort, r.ceiling = result == optimal, steps > maxSteps, e.Max(r.objective)
	switch {
	case !alive:
		return false
	case result == infeasible:
		return r.enforce(r.addUp(s.ray))
	case r.goal < 0 || s.place[r.goal] < 0:
		return true
	}
	// The sum that solves for the objective owes nothing to the perturbation, so it is short and exact.
	s.readInverseRow(s.place[r.goal])
	for slot := range s.inverseRow {
		s.inverseRow[slot] *= -sign(r.objective)
	}
	return r.enforce(r.addUp(s.inverseRow))
}

func (r *Relaxation) spend() bool {
	work := r.simplex.work / operationsPerWork
	r.simplex.work = 0
	return r.engine.Spend(work)
}

// readBounds gives the simplex the domains. The objective's are left out, so that its value is the rows' own bound.
func (r *Relaxation) readBounds() {
	for j, x := range r.columns {
		lo, hi := r.engine.Min(x), r.engine.Max(x)
		if j == r.goal {
			lo, hi = r.engine.Declared(x)
			lo, hi = 2*lo-hi, 2*hi-lo
		}
		r.simplex.lo[j], r.simplex.hi[j] = float64(lo)/r.unit[j], float64(hi)/r.unit[j]
	}
	r.simplex.work += 4 * len(r.columns)
}

func (r *Relaxation) valueOf(column int) float64 { return r.simplex.value[column] * r.unit[column] }

// maxSum leaves room below 2^63 for the rounding of each multiplier.
const maxSum = 1 << 60

// addUp rounds the multipliers of the active rows to integers, and returns that sum of the rows.
// Whatever they are, it is true: an inequality gets no negative one, and nothing overflows.
func (r *Relaxation) addUp(multipliers []float64) *proof {
	if r.depth == len(r.proofs) {
		r.proofs = append(r.proofs, proof{})
	}
	p := &r.proofs[r.depth]
	*p = proof{terms: p.terms[:0]}
	magnitude := 0.0
	for slot, i := range r.simplex.active {
		magnitude += math.Abs(multipliers[slot]) * r.weight[i] * r.rows[i].magnitude
	}
	if !(magnitude > negligible && magnitude < math.MaxFloat64) {
		return p
	}
	for slot, i := range r.simplex.active {
		row := &r.rows[i]
		k := int(math.Round(multipliers[slot] * r.weight[i] / magnitude * maxSum))
		if math.Abs(multipliers[slot]) < negligible || k < 0 && !row.equal {
			continue
		}
		for _, t := range row.terms {
			r.coeffs[t.column] += k * t.coeff
		}
		p.total += k * row.total
		r.simplex.work += len(row.terms)
	}
	for j, coeff := range r.coeffs {
		if coeff > 0 {
			p.terms = append(p.terms, propagator.Summand{Coeff: coeff, X: r.columns[j]})
		} else if coeff < 0 {
			p.terms = append(p.terms, propagator.Summand{Coeff: -coeff, X: r.columns[j].Neg()})
		}
	}
	clear(r.coeffs)
	r.simplex.work += len(r.coeffs) + 8*len(p.terms)
	return p
}

// enforce propagates a proof as any inequality. On the objective that gives its bound, and
// on the other variables what is called reduced-cost fixing.
func (r *Relaxation) enforce(p *proof) bool {
	e, hint, room := r.engine, engine.Hint(r.depth), p.total
	for _, t := range p.terms {
		room -= t.Coeff * e.Min(t.X)
	}
	if room < 0 {
		r.Refutations++
		e.SetInt(&r.depth, int(hint)+1)
		return e.Fail(hint)
	}
	for _, t := range p.terms {
		if lo := e.Min(t.X); t.Coeff*(e.Max(t.X)-lo) > room {
			e.SetInt(&r.depth, int(hint)+1)
			e.SetMax(t.X, lo+room/t.Coeff, hint) // cannot fail: lo stays
		}
	}
	return true
}

// Caused reports whether it made the change at a position of the trail.
func (r *Relaxation) Caused(position int) bool { return r.engine.CauseAt(position).Prop == r.id }

// Explain implements engine.Explainer. The smallest terms come first, since a sum's reason drops what it can in order.
func (r *Relaxation) Explain(reason *engine.Reason, a engine.Atom, h engine.Hint) {
	p := &r.proofs[h]
	if p.reason == nil {
		slices.SortFunc(p.terms, func(s, t propagator.Summand) int { return cmp.Or(cmp.Compare(s.Coeff, t.Coeff), cmp.Compare(s.X, t.X)) })
		p.reason = propagator.NewLinearLessEq(p.terms, p.total, engine.True())
		r.engine.Charge(3 * len(p.terms))
	}
	p.reason.Explain(reason, a, 0)
	r.engine.Charge(len(p.terms) / 2)
}

const (
	integral   = 1e-6 // how near to an integer a value must be to count as one
	leastScore = 1e-4 // of an atom that no conflict has involved
)

// Advise returns a decision from the relaxation's solution: it rounds the fractional value
// whose atom scores highest. If there is none, it takes a variable toward its value.
func (r *Relaxation) Advise(score func(engine.Atom) float64) (decision engine.Atom, found bool) {
	e, best := r.engine, -1.0
	e.Charge(len(r.columns) / 4)
	for j, x := range r.columns {
		if e.Fixed(x) || j == r.goal {
			continue
		}
		v := min(max(r.valueOf(j), float64(e.Min(x))), float64(e.Max(x)))
		nearest := int(math.Round(v))
		distance := math.Abs(v - float64(nearest))
		a := engine.Ge(x, nearest)
		if v > float64(nearest) && nearest < e.Max(x) || nearest == e.Min(x) {
			a = engine.Le(x, nearest)
		}
		rank := 0.0
		if distance > integral {
			rank = distance * (leastScore + score(a))
		} else if nearest > e.Min(x) {
			rank = math.SmallestNonzeroFloat64 // that fixes more than a 0 does
		}
		if rank > best {
			decision, best = a, rank
		}
	}
	return decision, best >= 0
}
