package resource

import (
	"math"
	"math/bits"
	"slices"
)

// thetaNever is the completion time of an empty set. Adding any work to it leaves it lowest.
const thetaNever = math.MinInt64 / 2

// thetaNode sums up the tasks below it.
type thetaNode struct {
	work int // their total duration
	end  int // the earliest time at which they can all be done
}

var thetaEmpty = thetaNode{0, thetaNever}

// then returns the summary of the tasks of n and those of later, which start no earlier.
func (n thetaNode) then(later thetaNode) thetaNode {
	return thetaNode{n.work + later.work, max(n.end+later.work, later.end)}
}

// beside returns the summary of the node i, which is n, and of its sibling. The one on the
// left waits for the work of the other; a mask spares a branch that cannot be predicted.
func (n thetaNode) beside(sibling thetaNode, i int) thetaNode {
	onRight := -(i & 1)
	return thetaNode{n.work + sibling.work, max(n.end+sibling.work&^onRight, sibling.end+n.work&onRight)}
}

// or returns the worst of two summaries.
func (n thetaNode) or(other thetaNode) thetaNode {
	return thetaNode{max(n.work, other.work), max(n.end, other.end)}
}

// thetaTree keeps the earliest completion time of a set of tasks, Θ, as tasks come and go
// in O(log n) each (Vilím, Global constraints in scheduling, 2007). Its leaves are the
// tasks by earliest start; node i has the children 2i and 2i+1.
type thetaTree struct {
	nodes  []thetaNode
	leaves int
}

// reset empties the tree, and makes room for n tasks.
func (t *thetaTree) reset(n int) {
	t.leaves = 1 << bits.Len(uint(max(n, 1)-1))
	t.nodes = slices.Grow(t.nodes[:0], 2*t.leaves)[:2*t.leaves]
	for i := range t.nodes {
		t.nodes[i] = thetaEmpty
	}
}

func (t *thetaTree) set(leaf int, task thetaNode) {
	nodes, i := t.nodes, t.leaves+leaf
	for nodes[i] = task; i > 1; i /= 2 {
		task = task.beside(nodes[i^1], i)
		nodes[i/2] = task
	}
}

// end returns the earliest completion time of Θ.
func (t *thetaTree) end() int { return t.nodes[1].end }

// endWithout returns the earliest completion time of Θ less one task.
func (t *thetaTree) endWithout(leaf int) int {
	sum := thetaEmpty
	for i := t.leaves + leaf; i > 1; i /= 2 {
		sum = sum.beside(t.nodes[i^1], i)
	}
	return sum.end
}

// firstCritical returns the leaf from which the tasks of Θ run without a pause until end().
func (t *thetaTree) firstCritical() int {
	i := 1
	for i < t.leaves {
		i *= 2
		if t.nodes[i+1].end == t.nodes[i/2].end {
			i++
		}
	}
	return i - t.leaves
}

// thetaLambdaTree also knows how late Θ ends when it is joined by the worst task of a second set, Λ.
type thetaLambdaTree struct {
	thetaTree
	joined []thetaNode
}

// fill puts tasks, given by earliest start, in Θ, and empties Λ.
func (t *thetaLambdaTree) fill(tasks []thetaNode) {
	t.reset(len(tasks))
	copy(t.nodes[t.leaves:], tasks)
	for i := t.leaves - 1; i > 0; i-- {
		t.nodes[i] = t.nodes[2*i].then(t.nodes[2*i+1])
	}
	t.joined = append(t.joined[:0], t.nodes...)
}

// setLambda takes a leaf out of Θ, and makes it a task of Λ, or empty.
func (t *thetaLambdaTree) setLambda(leaf int, task thetaNode) {
	nodes, joined, i := t.nodes, t.joined, t.leaves+leaf
	plain := thetaEmpty
	for nodes[i], joined[i] = plain, task; i > 1; i /= 2 {
		sibling := nodes[i^1]
		plain, task = plain.beside(sibling, i), task.beside(sibling, i).or(plain.beside(joined[i^1], i))
		nodes[i/2], joined[i/2] = plain, task
	}
}

// joinedEnd returns the latest that Θ can be made to end by one task of Λ.
func (t *thetaLambdaTree) joinedEnd() int { return t.joined[1].end }

// culprit returns the leaf of that task, when joinedEnd() exceeds end().
func (t *thetaLambdaTree) culprit() int {
	i, byWork := 1, false
	for i < t.leaves {
		left, right := 2*i, 2*i+1
		switch target := t.joined[i]; {
		case byWork && target.work == t.joined[left].work+t.nodes[right].work:
			i = left
		case byWork || target.end == t.joined[right].end:
			i = right
		case target.end == t.nodes[left].end+t.joined[right].work:
			i, byWork = right, true
		default:
			i = left
		}
	}
	return i - t.leaves
}
