package local

import (
	"math"
	"math/bits"
	"slices"
)

// move gives x a value. If partner is a cell, it takes the value that x had.
type move struct {
	x, value, partner int
	change            float64 // of the cost
}

// tabu forbids a variable to go back to a value, until some move.
type tabu struct{ x, value, until int }

// These are guesses of the usual sizes, not the result of tuning.
const (
	maxSuspects = 6  // the variables of a violated check that one move looks at
	maxSwaps    = 12 // the exchanges that it tries when no single change helps
	tabuTenure  = 8
	// A domain is sampled when pricing all of it would take more operations than this.
	pricingBudget = 1 << 16
	// trialPrice is about how many times dearer it is to try a value than to price it.
	trialPrice = 1 << 9
	// One move in noise is made although it costs more, to leave a deep local minimum.
	noise     = 50
	tolerance = 1e-9
)

// choice keeps the best move offered, and one at random among equals.
type choice struct {
	move
	ties int
}

func noChoice() choice { return choice{move: move{x: noCell, change: math.Inf(1)}} }

func (s *search) offer(best *choice, m move) {
	switch {
	case m.change > best.change+tolerance || s.isTabu(m.x, m.value):
	case m.change < best.change-tolerance:
		*best = choice{m, 1}
	default:
		best.ties++
		if s.rng.IntN(best.ties) == 0 {
			best.move = m
		}
	}
}

func (s *search) isTabu(x, value int) bool {
	return slices.ContainsFunc(s.tabus, func(t tabu) bool { return t.x == x && t.value == value })
}

// repair makes the best move that it finds for one violated check. If none helps, the check gains weight.
func (s *search) repair() {
	s.tabus = slices.DeleteFunc(s.tabus, func(t tabu) bool { return t.until < s.Moves })
	id := s.violated[s.rng.IntN(len(s.violated))]
	s.findSuspects(id)
	best := noChoice()
	for _, x := range s.suspects {
		s.offerValues(&best, x)
	}
	if best.change > -tolerance {
		s.offerSwaps(&best)
	}
	if best.change > -tolerance {
		s.standings[id].weight += s.unit(id)
	}
	if best.x != noCell && (best.change < tolerance || s.rng.IntN(noise) == 0) {
		old := s.Values[best.x]
		s.flip(best.x, best.value)
		if best.partner != noCell {
			s.flip(best.partner, old)
		}
	}
}

func (s *search) flip(x, v int) {
	old := s.Values[x]
	s.tabus = append(s.tabus, tabu{x, old, s.Moves + 1 + s.rng.IntN(tabuTenure)})
	s.assign(x, v)
	s.tell(Event{Kind: Flipped, Var: x, From: old, To: v})
}

// checkOf returns the check that has an id, or nil for one that is only about two cells.
func (n *network) checkOf(id int32) check {
	if s := &n.standings[id]; s.second == noCell {
		return n.checks[s.first]
	}
	return nil
}

// unit returns the first weight of a check, which is also what it gains at a time.
func (n *network) unit(id int32) float64 {
	if s, ok := n.checkOf(id).(*sum); ok {
		return s.unit()
	}
	return 1
}

// findSuspects lists some variables whose change may mend a violated check.
func (s *search) findSuspects(id int32) {
	s.suspects = s.suspects[:0]
	switch c := s.checkOf(id).(type) {
	case nil:
		s.suspect(int(s.standings[id].first))
		s.suspect(int(s.standings[id].second))
	case *distinct:
		for range maxSuspects / 2 {
			s.suspect(c.clashing(s.network, s.rng))
		}
	default:
		inputs := c.inputs()
		for i := 0; i < 4*maxSuspects && len(s.suspects) < maxSuspects && len(inputs) > 0; i++ {
			if len(inputs) <= maxSuspects {
				s.suspect(inputs[i%len(inputs)])
			} else {
				s.suspect(inputs[s.rng.IntN(len(inputs))])
			}
		}
	}
}

func (s *search) suspect(x int) {
	x = s.source(x)
	if s.isFree(x) && !slices.Contains(s.suspects, x) {
		s.suspects = append(s.suspects, x)
	}
}

// source returns a cell itself, or if it follows others, one that it comes from.
func (s *search) source(x int) int {
	for inputs := s.cells[x].inputs; len(inputs) > 0; inputs = s.cells[x].inputs {
		x = inputs[s.rng.IntN(len(inputs))]
	}
	return x
}

// offerValues offers the other values of a variable, or a sample of them.
func (s *search) offerValues(best *choice, x int) {
	c, old := &s.cells[x], s.Values[x]
	priced := len(c.readers) == 0 && !slices.ContainsFunc(c.watches, func(w watch) bool {
		_, ok := w.check.(pricer)
		return !ok
	})
	effort := 1 + len(c.watches)
	if !priced {
		effort += trialPrice + len(c.differences)
	}
	if c.domain.size() <= max(pricingBudget/effort, sampleSize) {
		s.values = c.domain.appendValues(s.values[:0])
	} else {
		s.sample(x)
	}
	s.costs = slices.Grow(s.costs[:0], len(s.values))[:len(s.values)]
	clear(s.costs)
	if priced {
		s.priceValues(x)
	} else {
		s.tryValues(x)
	}
	current, _ := slices.BinarySearch(s.values, old)
	for i, cost := range s.costs {
		if change := cost - s.costs[current]; change <= best.change+tolerance && i != current {
			s.offer(best, move{x, s.values[i], noCell, change})
		}
	}
}

const sampleSize = 32

// sample picks values of a wide domain: its ends, those that make some sums tight, some
// at every scale around the current one, and a few anywhere.
func (s *search) sample(x int) {
	c, old := &s.cells[x], s.Values[x]
	values := append(s.values[:0], old, old-1, old+1, c.domain.min(), c.domain.max())
	for range min(len(c.watches), sampleSize/4) {
		w := c.watches[s.rng.IntN(len(c.watches))]
		if total, ok := w.check.(*sum); ok {
			root := total.root(int(w.slot), old)
			values = append(values, root-1, root, root+1)
		}
	}
	scales := bits.Len(uint(c.domain.max() - c.domain.min()))
	for range sampleSize / 4 {
		step := 1 + s.rng.IntN(2<<s.rng.IntN(min(scales, 30)))
		values = append(values, old-step, old+step, c.domain.random(s.rng))
	}
	for i, v := range values {
		values[i] = c.domain.nearest(v)
	}
	slices.Sort(values)
	s.values = slices.Compact(values)
}

// priceValues asks each check what the values would cost, which changes nothing.
func (s *search) priceValues(x int) {
	c, values := &s.cells[x], s.values
	for _, w := range c.watches {
		w.check.(pricer).price(int(w.slot), s.Values[x], values, s.standings[w.id].weight, s.costs)
	}
	first, last := values[0], values[len(values)-1]
	for _, d := range c.differences {
		clash := s.Values[d.other] - int(d.offset)
		i, found := clash-first, first <= clash && clash <= last
		if found && last-first >= len(values) {
			i, found = slices.BinarySearch(values, clash)
		}
		if found {
			s.costs[i] += s.standings[d.id].weight
		}
	}
	s.work += len(c.differences) + len(values)*(1+len(c.watches))
}

// tryValues gives x each value in turn, then its own again.
func (s *search) tryValues(x int) {
	old := s.Values[x]
	s.cost = 0
	for i, v := range s.values {
		if s.interrupted() {
			break
		}
		s.set(x, v)
		s.costs[i] = s.cost
	}
	s.set(x, old)
}

// offerSwaps offers to exchange the values of a suspect and of a variable that shares a
// check with it. That keeps a permutation or a total whole, where a single change breaks it.
func (s *search) offerSwaps(best *choice) {
	for i := 0; i < maxSwaps && len(s.suspects) > 0 && !s.interrupted(); i++ {
		x := s.suspects[i%len(s.suspects)]
		y := s.source(s.neighbour(x))
		v, w := s.Values[x], s.Values[y]
		if v == w || !s.isFree(y) || !s.cells[x].domain.contains(w) || !s.cells[y].domain.contains(v) {
			continue
		}
		s.cost = 0
		s.setBoth(x, w, y, v)
		s.offer(best, move{x, w, y, s.cost})
		s.setBoth(x, v, y, w)
	}
}

func (n *network) setBoth(x, v, y, w int) {
	n.write(x, v)
	n.set(y, w)
}

// neighbour returns a random cell that shares a check with x, or else x.
func (s *search) neighbour(x int) int {
	c := &s.cells[x]
	switch i := s.rng.IntN(max(len(c.watches)+len(c.differences), 1)); {
	case i < len(c.watches):
		inputs := c.watches[i].check.inputs()
		return inputs[s.rng.IntN(len(inputs))]
	case len(c.differences) > 0:
		return int(c.differences[i-len(c.watches)].other)
	case len(c.readers) > 0:
		return s.neighbour(c.readers[s.rng.IntN(len(c.readers))])
	default:
		return x
	}
}
