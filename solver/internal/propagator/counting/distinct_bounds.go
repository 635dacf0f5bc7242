package counting

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// distinctBounds makes allDifferent bounds consistent (López-Ortiz, Quimper, Tromp and van
// Beek, A fast and simple algorithm for bounds consistency of the alldifferent constraint,
// 2003). A Hall interval holds as many variables as values, so the others must keep out.
// One sweep raises the minimums; the same sweep on the negations lowers the maximums.
type distinctBounds struct {
	vars         []engine.Var
	byMin, byMax []toolkit.Ranked // kept between runs, when they are nearly sorted
	points       []int            // the distinct minimums and maximums + 1, between two sentinels
	minRank      []int            // by variable: the place in points of its minimum
	endRank      []int            // and of its maximum + 1

	// The buckets of values between neighbouring points.
	room    []int // how many of its values are free
	notFull []int // links towards the next bucket with room
	hall    []int // links towards the end of the Hall interval around it

	again  bool // a bound jumped over a hole, which the sweeps did not foresee
	notes  toolkit.ListNotebook
	inside []toolkit.Ranked
}

// NewDistinctBounds returns the bounds consistent propagator of allDifferent, on distinct variables.
func NewDistinctBounds(vars []engine.Var) engine.Propagator {
	n := len(vars)
	p := &distinctBounds{
		vars: vars, minRank: make([]int, n), endRank: make([]int, n),
		room: make([]int, 2*n+2), notFull: make([]int, 2*n+2), hall: make([]int, 2*n+2),
	}
	p.byMin, p.byMax = toolkit.Unsorted(n), toolkit.Unsorted(n)
	return p
}

func (p *distinctBounds) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.vars, engine.Bounds)
	s.Cost(engine.Quadratic)
	s.Idempotent()
}

func (p *distinctBounds) Propagate(e *engine.Engine) bool {
	for p.again = len(p.vars) > 0; p.again; {
		p.again = false
		p.rank(e)
		if !p.sweep(e, false) {
			return false
		}
		p.reflect()
		if !p.sweep(e, true) || !e.Spend(len(p.vars)) {
			return false
		}
	}
	return true
}

// rank merges the ends of all ranges into points.
func (p *distinctBounds) rank(e *engine.Engine) {
	for k := range p.byMin {
		p.byMin[k].Value = e.Min(p.vars[p.byMin[k].Index])
		p.byMax[k].Value = e.Max(p.vars[p.byMax[k].Index]) + 1
	}
	toolkit.SortRanked(p.byMin)
	toolkit.SortRanked(p.byMax)
	points := append(p.points[:0], p.byMin[0].Value-2)
	for mins, ends := p.byMin, p.byMax; len(ends) > 0; {
		next, ranks := ends[0], p.endRank
		if len(mins) > 0 && mins[0].Value <= next.Value {
			next, ranks, mins = mins[0], p.minRank, mins[1:]
		} else {
			ends = ends[1:]
		}
		if next.Value != points[len(points)-1] {
			points = append(points, next.Value)
		}
		ranks[next.Index] = len(points) - 1
	}
	p.points = append(points, points[len(points)-1]+2)
}

// reflect turns the points and ranks into those of the negated variables.
func (p *distinctBounds) reflect() {
	slices.Reverse(p.points)
	for k, point := range p.points {
		p.points[k] = 1 - point
	}
	last := len(p.points) - 1
	for i := range p.vars {
		p.minRank[i], p.endRank[i] = last-p.endRank[i], last-p.minRank[i]
	}
}

// sweep takes the variables by increasing maximum, and gives each the first free value from its minimum on.
func (p *distinctBounds) sweep(e *engine.Engine, negated bool) bool {
	points, room, notFull, hall := p.points, p.room, p.notFull, p.hall
	for b := 1; b < len(points); b++ {
		notFull[b], hall[b], room[b] = b-1, b-1, points[b]-points[b-1]
	}
	for k := range p.vars {
		i := p.byMax[k].Index
		x := p.vars[i]
		if negated {
			i = p.byMin[len(p.vars)-1-k].Index
			x = p.vars[i].Neg()
		}
		from, to := p.minRank[i], p.endRank[i]
		bucket := followLinks(notFull, from+1)
		start := notFull[bucket]
		room[bucket]--
		if room[bucket] == 0 {
			notFull[bucket] = bucket + 1
			bucket = followLinks(notFull, bucket+1)
			notFull[bucket] = start
		}
		redirectLinks(notFull, from+1, bucket, bucket)
		spare := room[bucket] - (points[bucket] - points[to])
		if spare < 0 {
			return p.pushOut(e, x, points[to])
		}
		if hall[from] > from {
			end := followLinks(hall, hall[from])
			if !p.pushOut(e, x, points[end]) {
				return false
			}
			redirectLinks(hall, from, end, end)
		}
		if spare == 0 {
			redirectLinks(hall, hall[to], start-1, to)
			hall[to] = start - 1
		}
	}
	return true
}

// pushOut moves x past a Hall interval that ends just before v.
func (p *distinctBounds) pushOut(e *engine.Engine, x engine.Var, v int) bool {
	if v <= e.Min(x) {
		return true
	}
	ok := e.SetMin(x, v, p.notes.Add(e, v-1))
	p.again = p.again || e.Min(x) > v
	return ok
}

func followLinks(links []int, i int) int {
	for links[i] > i {
		i = links[i]
	}
	return i
}

// redirectLinks points every link on the path from start to end at target.
func redirectLinks(links []int, start, end, target int) {
	for i := start; i != end; {
		i, links[i] = links[i], target
	}
}

// Explain finds the shortest Hall interval that ends where the note says and reaches the
// minimum of the variable (Downing, Feydy and Stuckey, Explaining alldifferent, 2012).
func (p *distinctBounds) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	x, _ := a.Bound()
	last := p.notes.At(h)[0]
	p.inside = p.inside[:0]
	for _, y := range p.vars {
		if x.Negated() {
			y = y.Neg()
		}
		if y != x && r.Max(y) <= last {
			p.inside = append(p.inside, toolkit.Ranked{Value: -r.Min(y), Index: int(y)})
		}
	}
	toolkit.SortRanked(p.inside)
	first := min(r.Min(x), last)
	for size := last - first + 1; -p.inside[size-1].Value < first; size++ {
		first--
	}
	r.Add(engine.Ge(x, first))
	for _, y := range p.inside[:last-first+1] {
		r.Add(engine.Ge(engine.Var(y.Index), first))
		r.Add(engine.Le(engine.Var(y.Index), last))
	}
}
