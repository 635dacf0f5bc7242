package inspect

import (
	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// Panels are displays of the active problem as it is now, for a front end that keeps them in view.
type Panels struct {
	Problem string       // an expression that gives the problem; "" if there is none
	Domains view.Display // nil if there is no problem, as is Graph
	Graph   view.Display
	Charts  []view.Display // the last board and the last Gantt chart that were shown
}

// lastCharts lets PanelsOf draw them again.
type lastCharts struct {
	board    *board
	schedule *schedule
}

// PanelsOf changes nothing, prints nothing and runs none of the user's code. It may be called
// between forms, or from the session's poll function unless a search has several threads.
func PanelsOf(s *session.Session) Panels {
	in := s.Interp()
	var p Panels
	if pb := host.RegistryOf(in).Active(); pb != nil {
		p.Problem, p.Domains = problemSource(in, pb), domainsReport(in, pb.IntVars(), pb.SetVars()).display()
		p.Graph, _ = problemGraph(in, pb, func() error { return nil }) // only a poll can fail
	}
	charts := eval.State[lastCharts](in)
	if charts.board != nil {
		p.Charts = append(p.Charts, charts.board.report().display())
	}
	if charts.schedule != nil {
		if r, err := charts.schedule.report(); err == nil {
			p.Charts = append(p.Charts, r.display())
		}
	}
	return p
}

// LastTree returns the tree of the active problem's running search, or else of its last, with the
// domains of each node. It has no node if there was none. It may be called when PanelsOf may.
func LastTree(s *session.Session) view.Tree {
	pb := host.RegistryOf(s.Interp()).Active()
	if pb == nil {
		return view.Tree{}
	}
	if a, ok := pb.Searches.Last.(*solving.Algorithm); ok {
		if search, ok := a.Results().(*solver.Search); ok {
			return treeView(search, true)
		}
	}
	return view.Tree{}
}
