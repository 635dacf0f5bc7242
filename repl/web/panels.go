package web

import (
	"github.com/chocorepl/chocorepl/builtins/inspect"
	"github.com/chocorepl/chocorepl/builtins/view"
)

func (e *engine) panels() inspect.Panels { return inspect.PanelsOf(e.top.Session()) }

// panel returns HTML, or "" if there is nothing to show.
func (e *engine) panel(name string) string {
	var d view.Display
	switch name {
	case "domains":
		d = e.panels().Domains()
	case "graph":
		d = e.panels().Graph()
	case "charts":
		d = e.panels().Charts()
	}
	if d == nil {
		return ""
	}
	return d.HTML()
}

// A tree goes to the page as data, since the page draws it anew at each zoom.
type tree struct {
	Nodes []node `json:"nodes"`
	Note  string `json:"note"`
}

type node struct {
	Parent  int    `json:"parent"`
	Branch  string `json:"branch"`
	Outcome string `json:"outcome"`
	Reason  string `json:"reason"`
}

func (e *engine) tree() tree {
	whole := e.panels().Tree()
	e.domainsAt = nil
	nodes := make([]node, len(whole.Nodes))
	for i, n := range whole.Nodes {
		nodes[i] = node{n.Parent, view.Printable(n.Branch), n.Outcome.String(), view.Printable(n.Reason)}
	}
	return tree{nodes, whole.Note}
}

// nodeDomains reads the search's record once for each tree that the page has, since a user goes from node to node.
func (e *engine) nodeDomains(node int) string {
	if e.domainsAt == nil {
		e.domainsAt = e.panels().NodeDomains()
	}
	return e.domainsAt(node)
}
