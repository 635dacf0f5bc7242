package search

import (
	"slices"
	"sync"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Tree holds the first branches of a search. It is bounded, so a long search pays
// for it only at the start. Threads add to the same one.
type Tree struct {
	mutex sync.Mutex
	Nodes []TreeNode
	// Vars are the variables whose domains each node has.
	Vars  []*model.Var
	limit int
}

// TreeNode is the state after one branch. Node 0 is the root.
type TreeNode struct {
	Parent    int32
	Atoms     []engine.Atom
	Solution  bool
	Objective int // of the solution
	Failed    bool
	Cut       bool // some of its children were not recorded
	// Refused and Culprit say what failed: the atom that could not hold, and who wanted it.
	Refused engine.Atom
	Culprit engine.PropID
	Domains []Sketch
}

// Sketch is a domain in brief. Window has its values if they span at most 64.
type Sketch struct {
	Min, Max int32
	Window   uint64
}

// maxTreeVars is more than a page can show of each node.
const maxTreeVars = 100

func newTree(program *compile.Program, limit int) *Tree {
	t := &Tree{limit: limit}
	for _, x := range program.Vars {
		if limit == 0 || len(t.Vars) == maxTreeVars {
			break
		}
		if x.Definition == nil {
			t.Vars = append(t.Vars, x)
		}
	}
	return t
}

// record adds the branch just taken to the tree, as the current node.
func (w *walk) record(atoms []engine.Atom, ok, explained bool) {
	t := w.tree
	if w.node < 0 || t == nil || t.limit == 0 {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.Nodes) < t.limit {
		w.addNode(atoms, ok, explained)
	} else {
		t.Nodes[w.node].Cut, w.node = true, -1
	}
}

func (w *walk) addNode(atoms []engine.Atom, ok, explained bool) {
	t, e := w.tree, w.engine
	n := TreeNode{Parent: w.node, Atoms: slices.Clone(atoms), Failed: !ok && w.err == nil, Cut: w.err != nil, Culprit: engine.User}
	if n.Failed && explained {
		var cause engine.Cause
		n.Refused, cause = e.Conflict()
		n.Culprit = cause.Prop
	}
	n.Domains = make([]Sketch, len(t.Vars))
	for i, declared := range t.Vars {
		x := w.program.Var(declared)
		n.Domains[i] = Sketch{int32(e.Min(x)), int32(e.Max(x)), e.Window(x, e.Min(x))}
	}
	w.node, t.Nodes = int32(len(t.Nodes)), append(t.Nodes, n)
}

func (t *Tree) markSolution(node int32, objective int) {
	if t == nil || node < 0 || t.limit == 0 {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.Nodes[node].Solution, t.Nodes[node].Objective = true, objective
}

func (t *Tree) copy() *Tree { return &Tree{Nodes: slices.Clone(t.Nodes), Vars: t.Vars, limit: t.limit} }
