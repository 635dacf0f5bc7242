package inspect

import (
	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// Panels give the active problem as it is now, for a front end that keeps it in view. They change
// nothing, print nothing and run none of the user's code. They may be used between forms, or from the
// session's poll function while no other thread of a search runs.
type Panels struct {
	in *eval.Interp
	pb *host.Problem // or nil
}

// PanelsOf returns the panels of a session. They are good until it does more work.
func PanelsOf(s *session.Session) Panels {
	return Panels{s.Interp(), host.RegistryOf(s.Interp()).Active()}
}

// Problem is an expression that gives the problem, or "" if there is none.
func (p Panels) Problem() string {
	if p.pb == nil {
		return ""
	}
	return problemSource(p.in, p.pb)
}

// Domains is nil if there is no problem.
func (p Panels) Domains() view.Display {
	if p.pb == nil {
		return nil
	}
	return domainsReport(p.in, p.pb.IntVars(), p.pb.SetVars()).display()
}

// Graph is nil if there is no problem.
func (p Panels) Graph() view.Display {
	if p.pb == nil {
		return nil
	}
	graph, _ := problemGraph(p.in, p.pb, func() error { return nil }) // only a poll can fail
	return graph
}

// lastCharts lets Charts draw them again.
type lastCharts struct {
	board    *board
	schedule *schedule
}

// Charts has the last board and the last Gantt chart that were shown, or is nil.
func (p Panels) Charts() view.Display {
	var charts view.Stack
	last := eval.State[lastCharts](p.in)
	if last.board != nil {
		charts = append(charts, last.board.report().display())
	}
	if last.schedule != nil {
		if r, err := last.schedule.report(); err == nil {
			charts = append(charts, r.display())
		}
	}
	if charts == nil {
		return nil
	}
	return charts
}

// Tree is that of the running search, or else of the last, without the domains of its nodes.
func (p Panels) Tree() view.Tree {
	search := p.search()
	if search == nil {
		return view.Tree{}
	}
	return treeView(search, false)
}

// NodeDomains returns a function that gives a line for each variable at a node of Tree, or "" if there is no such node.
func (p Panels) NodeDomains() func(node int) string {
	var nodes []solver.TreeNode
	if search := p.search(); search != nil {
		nodes = search.Tree()
	}
	return func(node int) string {
		if node < 0 || node >= len(nodes) {
			return ""
		}
		return domainLines(nodes[node], len(p.pb.IntVars())+len(p.pb.SetVars()))
	}
}

func (p Panels) search() *solver.Search {
	if p.pb == nil {
		return nil
	}
	algorithm, ok := p.pb.Searches.Last.(*solving.Algorithm)
	if !ok {
		return nil
	}
	search, _ := algorithm.Results().(*solver.Search)
	return search
}
