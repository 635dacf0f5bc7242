package explain

import (
	"cmp"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/counting"
)

// hittingSets finds the fewest items that include one of each of some sets, as sets are added.
//
// It assumes that nothing is taken. Each core of that search shows that one more item is
// needed, and its assumptions give way to "at most one of these fails" (Andres et al., 2012).
// That stays right when a set is added, so no call repeats the work of another.
type hittingSets struct {
	engine *engine.Engine
	search *assume.Search
	taken  []engine.Var // by item: 0 or 1
	sets   [][]int
	hits   []int         // by item: how many sets have it
	limits []engine.Atom // the assumptions, each an upper bound
	items  []int         // those that are in some set
	sizes  []int         // by item
}

func newHittingSets(sizes []int, poll func() error) *hittingSets {
	e := engine.New()
	e.Poll = poll
	return &hittingSets{engine: e, search: assume.New(e), sizes: sizes, taken: make([]engine.Var, len(sizes)), hits: make([]int, len(sizes))}
}

func (h *hittingSets) add(set []int) {
	h.sets = append(h.sets, set)
	var clause []engine.Atom
	for _, item := range set {
		if h.hits[item] == 0 {
			h.taken[item] = h.engine.NewVar(0, 1)
			h.items, h.limits = append(h.items, item), append(h.limits, engine.Le(h.taken[item], 0))
		}
		h.hits[item]++
		clause = append(clause, engine.Ge(h.taken[item], 1))
	}
	h.engine.PostClause(clause...)
}

// byPromise puts last the item that most sets have; of those the largest, then the latest.
func (h *hittingSets) byPromise(i, j int) int {
	return cmp.Or(h.hits[i]-h.hits[j], h.sizes[i]-h.sizes[j], i-j)
}

func (h *hittingSets) commonest(set []int) int { return slices.MaxFunc(set, h.byPromise) }

// completions returns, in order, the items of which any one hits all the sets that some others miss.
func (h *hittingSets) completions(others []int) []int {
	taken, counts, missed := make([]bool, len(h.hits)), make([]int, len(h.hits)), 0
	for _, item := range others {
		taken[item] = true
	}
	for _, set := range h.sets {
		if slices.ContainsFunc(set, func(item int) bool { return taken[item] }) {
			continue
		}
		missed++
		for _, item := range set {
			counts[item]++
		}
	}
	return slices.DeleteFunc(indexes(len(counts)), func(item int) bool { return counts[item] < missed })
}

func (h *hittingSets) smallest() (items []int, err error) {
	// The search leaves out the first ones while it can.
	slices.SortFunc(h.items, h.byPromise)
	var vars []engine.Var
	for _, item := range h.items {
		vars = append(vars, h.taken[item])
		h.search.Order.Lean(h.taken[item], 0)
	}
	for {
		status, err := h.search.Solve(assume.Question{Assumptions: h.limits, Vars: vars})
		if err != nil {
			return nil, err
		}
		if status == assume.Solved {
			break
		}
		h.loosen(h.search.Core())
	}
	for item, x := range h.taken {
		if h.hits[item] > 0 && h.search.Value(x) == 1 {
			items = append(items, item)
		}
	}
	return items, nil
}

// loosen lets each limit of a core be passed by 1, but only one of them.
func (h *hittingSets) loosen(core []int) {
	var passed []engine.Atom
	for _, i := range core {
		limit := h.limits[i]
		passed = append(passed, limit.Not())
		h.limits[i] = h.engine.Canonical(engine.Le(limit.Var(), limit.Value()+1))
	}
	count := h.engine.NewVar(1, len(core))
	h.engine.Post(counting.NewCount(passed, count))
	h.limits = append(h.limits, h.engine.Canonical(engine.Le(count, 1)))
	h.limits = slices.DeleteFunc(h.limits, func(limit engine.Atom) bool { return limit == engine.True() })
}
