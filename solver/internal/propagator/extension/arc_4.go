package extension

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// ac4 checks every pair once, and from then on only counts the supports that each value has
// left (Mohr and Henderson, Arc and path consistency revisited, 1986).
type ac4 struct {
	arcs
	sides [2]*ac4Side
}

// ac4Side is indexed by the places of a variable's values at the restart.
type ac4Side struct {
	values   []int
	supports [][]int32 // places on the other side
	counters []int     // how many of those are left
	live     []int     // the places, with those of the values not known to be gone first
	size     int       // how many these are
}

// mostAC4Pairs keeps the lists of supports within about 250 megabytes.
const mostAC4Pairs = 1 << 25

func (p *ac4) Propagate(e *engine.Engine) bool {
	if p.outdated() && (!p.restart(e) || !p.countSupports(e)) {
		return false
	}
	return p.withdraw(e, 0) && p.withdraw(e, 1)
}

func (p *ac4) countSupports(e *engine.Engine) bool {
	defer p.reportChecks()
	if nx, ny := e.Size(p.vars[0]), e.Size(p.vars[1]); max(nx, ny) > mostArcValues || nx*ny > mostAC4Pairs {
		return e.Abort(fmt.Errorf("AC4 cannot list the supports of %d values against %d: use AC3 or AC2001", nx, ny))
	}
	for side, x := range p.vars {
		n := e.Size(x)
		p.sides[side] = &ac4Side{slices.Collect(e.Values(x)), make([][]int32, n), make([]int, n), toolkit.CountUp(n), n}
	}
	xs, ys := p.sides[0], p.sides[1]
	for i, v := range xs.values {
		for j, w := range ys.values {
			supports, ok := p.check(e, 0, v, w)
			if !ok {
				return false
			}
			if supports {
				xs.supports[i], ys.supports[j] = append(xs.supports[i], int32(j)), append(ys.supports[j], int32(i))
			}
		}
	}
	for side, s := range p.sides {
		for i, v := range s.values {
			s.counters[i] = len(s.supports[i])
			if s.counters[i] == 0 && !e.Remove(p.vars[side], v, engine.Hint(side)) {
				return false
			}
		}
	}
	return true
}

// withdraw takes the lost values of one side out of the counters of the other.
func (p *ac4) withdraw(e *engine.Engine, side int) bool {
	own, other := p.sides[side], p.sides[1-side]
	size, target := own.size, e.Size(p.vars[side])
	for k := size - 1; size > target; k-- {
		i := own.live[k]
		if e.Contains(p.vars[side], own.values[i]) {
			continue
		}
		size--
		own.live[k], own.live[size] = own.live[size], i
		for _, j := range own.supports[i] {
			if !e.Contains(p.vars[1-side], other.values[j]) {
				continue
			}
			e.SetInt(&other.counters[j], other.counters[j]-1)
			if other.counters[j] == 0 && !e.Remove(p.vars[1-side], other.values[j], engine.Hint(1-side)) {
				return false
			}
		}
		if !e.Spend(len(own.supports[i]) / 4) {
			return false
		}
	}
	e.SetInt(&own.size, size)
	return true
}
