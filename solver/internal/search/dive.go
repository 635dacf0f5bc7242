package search

import (
	"math"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// dive keeps a long descent through many variables from looking at all of them at each
// node. It makes the same choices as that would, from a tournament among the variables
// in which only those that changed play again. Backtracking ends it.
type dive struct {
	scans    int // of this selector's list, since the last backtrack
	selector *Selector
	trail    int // how much of it the tournament has seen

	places  []int32   // by variable index: its first place in the list, plus 1
	scores  []float64 // by place
	winners []int32   // a binary tree of places, with its root at 1 and the leaves last
}

// Setting a tournament up costs a few scans, so it waits for a list and a descent that are likely to repay that.
const (
	longList = 256
	longDive = 32
)

// diving counts a choice, and reports whether to make it by tournament.
func (w *walk) diving(s *Selector) bool {
	d := &w.dive
	if len(s.Vars)-w.cursor < longList || s.Rule == RandomVar {
		return false
	}
	if d.selector != s {
		d.selector, d.scans = s, 0
	}
	d.scans++
	return d.scans >= longDive
}

// winner returns the open variable with the lowest score, the first among equals.
func (w *walk) winner(s *Selector) engine.Var {
	d, e := &w.dive, w.engine
	if d.scans == longDive {
		w.holdTournament(s)
	}
	for ; d.trail < e.TrailLength(); d.trail++ {
		if x := e.AtomAt(d.trail).Var().Index(); x < len(d.places) && d.places[x] > 0 {
			i := int(d.places[x] - 1)
			d.scores[i] = w.openScore(s, i)
			for node := (len(d.winners)/2 + i) / 2; node > 0; node /= 2 {
				d.play(node)
			}
		}
	}
	return s.Vars[d.winners[1]]
}

func (w *walk) holdTournament(s *Selector) {
	d, n := &w.dive, len(s.Vars)
	d.trail = w.engine.TrailLength()
	d.places, d.scores, d.winners = zeroed(d.places, w.engine.VarCount()), zeroed(d.scores, n), zeroed(d.winners, 2*n)
	for i, x := range s.Vars {
		d.scores[i], d.winners[n+i] = math.Inf(1), int32(i)
		if d.places[x.Index()] == 0 {
			d.places[x.Index()], d.scores[i] = int32(i+1), w.openScore(s, i)
		}
	}
	for node := n - 1; node > 0; node-- {
		d.play(node)
	}
}

// openScore ranks a fixed variable after all the open ones.
func (w *walk) openScore(s *Selector, i int) float64 {
	if w.engine.Fixed(s.Vars[i]) {
		return math.Inf(1)
	}
	return min(w.score(s, i), math.MaxFloat64)
}

func (d *dive) play(node int) {
	a, b := d.winners[2*node], d.winners[2*node+1]
	if d.scores[b] < d.scores[a] || d.scores[b] == d.scores[a] && b < a {
		a = b
	}
	d.winners[node] = a
}

// zeroed returns n zeros, in the memory of a list if it is enough.
func zeroed[T any](list []T, n int) []T { return append(list[:0], make([]T, n)...) }
