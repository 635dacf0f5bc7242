package search

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// neighbourhood is the state of large-neighbourhood search (Shaw, 1998): each restart
// keeps most variables as in the best solution, and searches the rest for a short while.
type neighbourhood struct {
	active bool    // some variables are being held
	share  float64 // the part of the variables that is set free
	tries  int     // since the last improvement
}

const (
	firstShare  = 0.2
	shareFactor = 1.1
	firstBudget = 50
)

// budget is the number of failures allowed. It grows while nothing improves,
// so that in the end the neighbourhood is the whole problem, and the search complete.
func (n *neighbourhood) budget() int { return firstBudget + n.tries }

// adapt frees more after a neighbourhood that was searched to its end, and less otherwise.
func (n *neighbourhood) adapt(searchedOut bool) {
	if n.tries++; searchedOut {
		n.share = min(n.share*shareFactor, 1)
	} else {
		n.share = max(n.share/shareFactor, 0.001)
	}
}

// relax holds the variables outside a new neighbourhood at their best values. The free
// ones are scattered, or every other time consecutive, as neighbours in a list are often related.
func (w *worker) relax() {
	vars, n := w.options.Neighbourhood, &w.lns
	incumbent := w.ledger.incumbent()
	if len(vars) == 0 || incumbent == nil {
		return
	}
	if n.share == 0 {
		n.share = firstShare
	}
	n.active = true
	held := len(w.path)
	start, consecutive := w.random.IntN(len(vars)), n.tries%2 == 1
	for i := range vars {
		k := (start + i) % len(vars)
		if consecutive && float64(i) < n.share*float64(len(vars)) || !consecutive && w.random.Float64() < n.share {
			continue
		}
		if a := engine.Eq(vars[k], int(incumbent[k])); !w.engine.IsFalse(a) && !w.engine.IsTrue(a) {
			w.decide(a)
		}
	}
	w.holding = len(w.path) > held
	w.dead = !w.propagate()
}
