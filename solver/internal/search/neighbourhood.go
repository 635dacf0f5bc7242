package search

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// neighbourhoods is large-neighbourhood search (Shaw, 1998) on the user's variables: each
// restart keeps most of them as in the best solution, and searches the rest for a short while.
type neighbourhoods struct {
	schedule       // until there is a solution
	active   bool  // there is one
	share    share // of the variables that is set free
	tries    int   // since the last improvement
}

// share is the part of the variables that a neighbourhood sets free.
type share float64

// The share adapts within a few dozen tries, so these figures matter little.
const (
	firstShare  share = 0.2
	leastShare  share = 0.001
	shareFactor share = 1.1
	firstBudget       = 50 // failures
)

// adapt frees more after a neighbourhood that was searched to its end, and less otherwise.
func (s *share) adapt(searchedOut bool) {
	if searchedOut {
		*s = min(*s*shareFactor, 1)
	} else {
		*s = max(*s/shareFactor, leastShare)
	}
}

// spent reports whether the neighbourhood has had its failures. Their number grows while
// nothing improves, so that in the end it is the whole problem, and the search complete.
func (n *neighbourhoods) spent(x *explorer) bool { return x.failures-n.start >= firstBudget+n.tries }

func (n *neighbourhoods) due(x *explorer) bool {
	if !n.active {
		return n.schedule.due(x)
	}
	return x.last == solved || x.last == exhausted || n.spent(x) || !x.dead && x.outdone()
}

func (n *neighbourhoods) treeEnded(x *explorer) {
	switch {
	case x.last == solved:
		n.tries = 0
	case n.active && (x.last == exhausted || n.spent(x)):
		n.tries++
		n.share.adapt(x.last == exhausted)
	}
	n.schedule.treeEnded(x)
	if n.active || n.Kind == NoRestarts {
		n.start = x.failures
	}
	n.active = false
}

// shapeTree holds the variables outside a new neighbourhood at their best values. The free
// ones are scattered, or every other time consecutive, as neighbours in a list are often related.
func (n *neighbourhoods) shapeTree(x *explorer) (narrowed bool) {
	vars, incumbent, share := x.options.Neighbourhood, x.ledger.incumbent(), float64(n.share)
	n.active = incumbent != nil
	if !n.active {
		return false
	}
	held := len(x.path)
	start, consecutive := x.random.IntN(len(vars)), n.tries%2 == 1
	for i := range vars {
		if consecutive && float64(i) < share*float64(len(vars)) || !consecutive && x.random.Float64() < share {
			continue
		}
		y := vars[(start+i)%len(vars)]
		if a := engine.Eq(y, int(incumbent[y.Index()])); !x.engine.IsFalse(a) && !x.engine.IsTrue(a) {
			x.decide(a)
		}
	}
	x.dead = !x.propagate()
	return len(x.path) > held
}

func (n *neighbourhoods) copy() restartPolicy {
	c := *n
	return &c
}
