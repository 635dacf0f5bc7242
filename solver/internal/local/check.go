package local

import (
	"math/rand/v2"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// check is a part of a constraint that keeps its own count of conflicts.
type check interface {
	// inputs returns its cells. A slot is an index in this list.
	inputs() []int
	// start returns the degree of the first assignment.
	start(n *network) int
	// update returns the degree after the cell in a slot went from old to v.
	update(n *network, slot, old, v int) int
}

// pricer is a check that can tell what values would cost without trying them.
type pricer interface {
	// price adds to costs[i] the weighted degree that it would have if the cell in a slot
	// went from old to values[i].
	price(slot, old int, values []int, weight float64, costs []float64)
}

// linear is the sum of a constant and of coeffs[i] times cells[i].
type linear struct {
	cells, coeffs []int
	constant      int
}

func (l *linear) inputs() []int { return l.cells }

// sum compares a linear total with 0.
type sum struct {
	linear
	op    model.Comparator
	total int
}

func (s *sum) start(n *network) int {
	s.total = s.constant
	for i, x := range s.cells {
		s.total += s.coeffs[i] * n.Values[x]
	}
	return distance(s.op, s.total)
}

func (s *sum) update(_ *network, slot, old, v int) int {
	s.total += s.coeffs[slot] * (v - old)
	return distance(s.op, s.total)
}

func (s *sum) price(slot, old int, values []int, weight float64, costs []float64) {
	for i, v := range values {
		costs[i] += weight * float64(distance(s.op, s.total+s.coeffs[slot]*(v-old)))
	}
}

// root returns the value of the cell in a slot, now old, that brings the total nearest to 0.
func (s *sum) root(slot, old int) int { return old - s.total/s.coeffs[slot] }

// unit is the weight that makes a typical step of one variable cost 1.
func (s *sum) unit() float64 {
	total := 0.0
	for _, coeff := range s.coeffs {
		total += float64(max(coeff, -coeff))
	}
	if s.op == model.NotEqual || total == 0 {
		return 1
	}
	return float64(len(s.coeffs)) / total
}

// distance returns by how much a number must change to compare with 0 as op says.
func distance(op model.Comparator, v int) int {
	switch op {
	case model.Equal:
		return max(v, -v)
	case model.NotEqual:
		return 1 - min(max(v, -v), 1)
	case model.LessEq:
		return max(v, 0)
	case model.Less:
		return max(v+1, 0)
	case model.GreaterEq:
		return max(-v, 0)
	default:
		return max(1-v, 0)
	}
}

// distinct is an allDifferent of terms coeff × cell + offset. Its degree is the number of equal pairs.
type distinct struct {
	cells, coeffs, offsets []int
	tally                  tally
	pairs                  int
}

func (d *distinct) inputs() []int        { return d.cells }
func (d *distinct) term(slot, v int) int { return d.coeffs[slot]*v + d.offsets[slot] }

func (d *distinct) start(n *network) int {
	for slot, x := range d.cells {
		d.pairs += d.tally.add(d.term(slot, n.Values[x]), 1) - 1
	}
	return d.pairs
}

func (d *distinct) update(_ *network, slot, old, v int) int {
	d.pairs -= d.tally.add(d.term(slot, old), -1)
	d.pairs += d.tally.add(d.term(slot, v), 1) - 1
	return d.pairs
}

func (d *distinct) price(slot, old int, values []int, weight float64, costs []float64) {
	d.tally.add(d.term(slot, old), -1)
	for i, v := range values {
		costs[i] += weight * float64(d.tally.count(d.term(slot, v)))
	}
	d.tally.add(d.term(slot, old), 1)
}

// clashing returns a random cell whose term equals another. There is one.
func (d *distinct) clashing(n *network, rng *rand.Rand) int {
	for {
		if slot := rng.IntN(len(d.cells)); d.tally.count(d.term(slot, n.Values[d.cells[slot]])) > 1 {
			return d.cells[slot]
		}
	}
}

// tally counts values: in a slice from first on, and in a map beyond it.
type tally struct {
	first  int
	dense  []int32
	sparse map[int]int
}

func (t *tally) count(v int) int {
	if i := uint(v - t.first); i < uint(len(t.dense)) {
		return int(t.dense[i])
	}
	return t.sparse[v]
}

// add changes the count of v, and returns the new one.
func (t *tally) add(v, change int) int {
	count := t.count(v) + change
	switch i := uint(v - t.first); {
	case i < uint(len(t.dense)):
		t.dense[i] = int32(count)
	case count == 0:
		delete(t.sparse, v)
	default:
		t.sparse[v] = count
	}
	return count
}

// meaning checks any constraint, by evaluating it afresh.
type meaning struct {
	constraint model.Constraint
	cells      []int
}

func (m *meaning) inputs() []int { return m.cells }

func (m *meaning) start(n *network) int {
	n.work += 8 * len(m.cells)
	return degree(m.constraint, true, &n.Assignment)
}

func (m *meaning) update(n *network, _, _, _ int) int { return m.start(n) }

// maxDegree keeps a total of degrees from overflowing.
const maxDegree = 1 << 40

// degree returns how far a constraint is from having the wanted truth: 0 if it has it.
func degree(c model.Constraint, want bool, a *model.Assignment) int {
	switch c := c.(type) {
	case *model.Not:
		return degree(c.Of, !want, a)
	case *model.Decomposition:
		return degree(c.Body, want, a)
	case *model.Junction:
		return junctionDegree(c, want, a)
	case *model.Implication:
		if want {
			return min(degree(c.If, false, a), degree(c.Then, true, a))
		}
	case *model.Comparison:
		left, leftDefined := c.Left.Value(a)
		right, rightDefined := c.Right.Value(a)
		if leftDefined && rightDefined && want {
			return min(distance(c.Op, left-right), maxDegree)
		}
		if leftDefined && rightDefined {
			return min(distance(c.Op.Opposite(), left-right), maxDegree)
		}
	case *model.Global:
		if want && c.Violation != nil {
			if values, defined := model.Values(c.Terms, a); defined {
				return min(c.Violation(values), maxDegree)
			}
			return len(c.Terms)
		}
	}
	if c.Holds(a) == want {
		return 0
	}
	return 1
}

func junctionDegree(c *model.Junction, want bool, a *model.Assignment) int {
	if c.All == want {
		total := 0
		for _, part := range c.Parts {
			total = min(total+degree(part, want, a), maxDegree)
		}
		return total
	}
	least := maxDegree
	for i := 0; i < len(c.Parts) && least > 0; i++ {
		least = min(least, degree(c.Parts[i], want, a))
	}
	return least
}
