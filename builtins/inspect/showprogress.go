package inspect

import (
	"errors"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

func showProgress(c *call) (any, error) {
	search, err := solving.SearchArg(c, 0)
	if err != nil {
		return nil, err
	}
	if search.Objective == nil {
		return nil, errors.New("only a search with an objective has a best value and a bound; see minimize and maximize")
	}
	solutions, bounds := search.History()
	if len(solutions) == 0 {
		return eval.Void(c.Show(view.Note("The last run found no solution; its status is " + search.Status().String() + ".")))
	}
	moment := func(m solver.Milestone) view.Moment { return view.Moment{Time: m.Time, Value: m.Value, By: m.By} }
	return eval.Void(c.Show(view.Progress{Best: host.Map(solutions, moment), Bound: host.Map(bounds, moment), End: search.Stats().Time}))
}
