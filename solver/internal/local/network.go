package local

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// cell holds one value. The first cells are the model's variables, by index; the others
// are terms that are not sums. A cell with a formula follows its inputs, and the search
// moves the rest.
type cell struct {
	domain  domain // nil for a term
	formula func() int
	inputs  []int
	readers []int // the cells that have it as an input
	rank    int   // above that of its inputs
	pending bool

	watches     []watch
	differences []difference
}

// watch says that a cell is the slot-th input of a check.
type watch struct {
	check check
	id    int32
	slot  int32
}

// difference is the check that other ≠ this cell + offset. There may be millions, so
// they are lists in the cells rather than objects.
type difference struct{ other, offset, id int32 }

// standing is what the network knows of a check.
type standing struct {
	degree int     // how far it is from holding; 0 if it does
	weight float64 // what one degree costs
	post   int32   // the constraint that it is a part of, or noPost
	place  int32   // its index in violated
	// Where it is: checks[first], or else the difference between the cells first and second.
	first, second int32
}

const (
	noPost = -1
	noCell = -1
)

// network is an assignment, with all that follows from it kept up to date.
type network struct {
	model.Assignment // by cell
	cells            []cell
	checks           []check
	standings        []standing // by id, of the checks and the differences
	violated         []int32    // the ids whose degree is not 0
	brokenParts      []int32    // by post
	brokenPosts      int
	cost             float64 // changes with the weighted degrees; only differences of it matter
	pending          []int   // the cells to work out again, lowest rank last
	work             int     // roughly, the operations done
}

// set gives a variable a value, and brings up to date what depends on it.
func (n *network) set(x, v int) {
	n.write(x, v)
	n.settle()
}

func (n *network) settle() {
	for len(n.pending) > 0 {
		x := n.pending[len(n.pending)-1]
		n.pending = n.pending[:len(n.pending)-1]
		n.cells[x].pending = false
		n.write(x, n.cells[x].formula())
	}
}

func (n *network) write(x, v int) {
	c, old := &n.cells[x], n.Values[x]
	if v == old {
		return
	}
	n.Values[x] = v
	n.work += 1 + len(c.differences) + len(c.watches) + len(c.readers)
	for _, d := range c.differences {
		if clash := n.Values[d.other] - int(d.offset); clash == v {
			n.setDegree(d.id, 1)
		} else if clash == old {
			n.setDegree(d.id, 0)
		}
	}
	for _, w := range c.watches {
		n.setDegree(w.id, w.check.update(n, int(w.slot), old, v))
	}
	for _, reader := range c.readers {
		n.schedule(reader)
	}
}

func (n *network) schedule(x int) {
	if c := &n.cells[x]; !c.pending {
		c.pending = true
		place, _ := slices.BinarySearchFunc(n.pending, c.rank, func(y, rank int) int { return rank - n.cells[y].rank })
		n.pending = slices.Insert(n.pending, place, x)
	}
}

func (n *network) setDegree(id int32, degree int) {
	s := &n.standings[id]
	old := s.degree
	s.degree = degree
	n.cost += s.weight * float64(degree-old)
	switch {
	case old == 0 && degree != 0:
		s.place = int32(len(n.violated))
		n.violated = append(n.violated, id)
		n.countPart(s.post, 1)
	case old != 0 && degree == 0:
		last := n.violated[len(n.violated)-1]
		n.violated[s.place], n.standings[last].place = last, s.place
		n.violated = n.violated[:len(n.violated)-1]
		n.countPart(s.post, -1)
	}
}

func (n *network) countPart(post, change int32) {
	if post == noPost {
		return
	}
	was := n.brokenParts[post]
	n.brokenParts[post] += change
	if was == 0 || was+change == 0 {
		n.brokenPosts += int(change)
	}
}

// isFree reports whether the search may move a cell.
func (n *network) isFree(x int) bool {
	c := &n.cells[x]
	return c.formula == nil && c.domain != nil && c.domain.min() < c.domain.max()
}
