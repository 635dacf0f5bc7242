package flatzinc

import "slices"

// graph is an undirected graph on the numbers from 0.
type graph struct {
	edges      [][2]int
	neighbours map[int][]int
	covered    map[[2]int]bool // has each edge, with its smaller end first
}

func edgeOf(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

func (g *graph) add(a, b int) {
	if g.covered == nil {
		g.covered, g.neighbours = map[[2]int]bool{}, map[int][]int{}
	}
	if _, known := g.covered[edgeOf(a, b)]; !known {
		g.edges, g.covered[edgeOf(a, b)] = append(g.edges, edgeOf(a, b)), false
		g.neighbours[a], g.neighbours[b] = append(g.neighbours[a], b), append(g.neighbours[b], a)
	}
}

// maxCliqueWork is how many pairs are looked at in one graph: a tenth of a second or so.
const maxCliqueWork = 1 << 21

// cliques returns maximal cliques of three nodes or more. Each grows from an edge that is in
// none before it, so that they tend to be those that the model's author had in mind.
func (g *graph) cliques() (found [][]int) {
	work := 0
	for _, edge := range g.edges {
		if g.covered[edge] || work > maxCliqueWork {
			continue
		}
		clique := g.grow(edge, &work)
		for i, a := range clique {
			for _, b := range clique[:i] {
				g.covered[edgeOf(a, b)] = true
			}
		}
		if len(clique) > 2 {
			found = append(found, clique)
		}
	}
	return found
}

// grow adds to an edge, for as long as there is one, the node that brings the most edges not yet covered.
func (g *graph) grow(edge [2]int, work *int) (clique []int) {
	type candidate struct{ node, fresh int }
	candidates := make([]candidate, len(g.neighbours[edge[0]]))
	for i, node := range g.neighbours[edge[0]] {
		candidates[i].node = node
	}
	for next := edge[0]; ; {
		clique, *work = append(clique, next), *work+len(candidates)
		kept := candidates[:0]
		for _, c := range candidates {
			if covered, adjacent := g.covered[edgeOf(next, c.node)]; adjacent && covered {
				kept = append(kept, c)
			} else if adjacent {
				kept = append(kept, candidate{c.node, c.fresh + 1})
			}
		}
		candidates = kept
		switch {
		case len(candidates) == 0:
			return clique
		case len(clique) == 1:
			next = edge[1]
		default:
			next = slices.MaxFunc(candidates, func(a, b candidate) int { return a.fresh - b.fresh }).node
		}
	}
}
