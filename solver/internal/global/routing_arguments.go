package global

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// graph is the arcs that the evidence leaves. Its nodes are numbered as the user does.
type graph struct {
	model.Evidence
	next  []model.Term
	first int
	whole bool // every node must be visited
}

func tourArguments(next []model.Term, first int, whole bool) []model.Argument {
	last := first + len(next) - 1
	on := func(argue func(graph) string) model.Argument {
		return func(e model.Evidence) string { return argue(graph{e, next, first, whole}) }
	}
	return []model.Argument{
		outside(next, first, last, fmt.Sprintf("the nodes are %d to %d", first, last)),
		on(graph.shortLoop), wording.ValueTaken(next), on(graph.noWayOut),
	}
}

func (g graph) nodes() model.ValueSet { return model.Between(g.first, g.first+len(g.next)-1) }

func (g graph) arcs(node int) model.ValueSet {
	return g.Values(g.next[node-g.first]).Intersect(g.nodes())
}

// requiredAmong returns one of some nodes that must be visited.
func (g graph) requiredAmong(nodes model.ValueSet) (node int, found bool) {
	for node := range nodes.All() {
		if g.whole || !g.arcs(node).Contains(node) {
			return node, true
		}
	}
	return 0, false
}

// shortLoop argues that fixed successors close a loop without a node that must be visited.
func (g graph) shortLoop() string {
	seen := map[int]bool{}
	for _, i := range wording.SupposedFirst(g, g.next) {
		var path []int
		node := g.first + i
		for !seen[node] && g.arcs(node).Single() {
			seen[node], path, node = true, append(path, node), g.arcs(node).Min()
		}
		start := slices.Index(path, node)
		if start < 0 || start == len(path)-1 && !g.whole {
			continue
		}
		loop := path[start:]
		if missed, found := g.requiredAmong(g.nodes().Minus(model.SetOf(loop...))); found {
			return g.sayLoop(loop, missed)
		}
	}
	return ""
}

func (g graph) sayLoop(loop []int, missed int) string {
	const longestShown = 10
	var stops []string
	supposed := false
	for _, node := range append(loop, loop[0]) {
		stops, supposed = append(stops, wording.Value(g.next[0], node)), supposed || g.Supposes(g.next[node-g.first])
	}
	if len(stops) > longestShown {
		stops = slices.Replace(stops, longestShown/2, len(stops)-longestShown/2+1, "...")
	}
	return fmt.Sprintf("%s %s a loop without node %s", strings.Join(stops, " -> "), wording.Verb("be", 1, supposed), wording.Value(g.next[0], missed))
}

// noWayOut argues that one node that must be visited has no way to another.
func (g graph) noWayOut() string {
	root, found := g.requiredAmong(g.nodes())
	if !found || !g.Spend(len(g.next)*len(g.next)) {
		return ""
	}
	inside := g.reach(root, false)
	if stranded, found := g.requiredAmong(g.nodes().Minus(g.reach(root, true))); found {
		inside = g.reach(stranded, false)
	}
	missed, found := g.requiredAmong(g.nodes().Minus(inside))
	if !found {
		return ""
	}
	for node := range inside.All() {
		g.State(g.next[node-g.first], model.Between(-arith.Huge, arith.Huge).Minus(g.nodes().Minus(inside)))
	}
	return fmt.Sprintf("no arc %s from %s to any other node, such as %s", wording.Verb("lead", 1, g.Supposes(model.Terms(g.next))),
		wording.Values(g.next[0], inside, "or"), wording.Value(g.next[0], missed))
}

// reach returns the nodes that can be reached from one, or backwards those that can reach it.
func (g graph) reach(start int, backwards bool) model.ValueSet {
	arcs := make([]model.ValueSet, len(g.next))
	for i := range arcs {
		arcs[i] = g.arcs(g.first + i)
	}
	found, seen := []int{start}, map[int]bool{start: true}
	for k := 0; k < len(found); k++ {
		for node := range g.nodes().All() {
			from, to := found[k], node
			if backwards {
				from, to = to, from
			}
			if !seen[node] && arcs[from-g.first].Contains(to) {
				found, seen[node] = append(found, node), true
			}
		}
	}
	return model.SetOf(found...)
}
