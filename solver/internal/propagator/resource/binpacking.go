package resource

import (
	"cmp"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

type packingItem struct {
	bin  engine.Var
	size int
}

// packingBin is a bin as a run found it.
type packingBin struct {
	load       engine.Var
	packed     int   // the total size of the items that are in it
	possible   int   // the same, with those that may be
	candidates []int // the items that may be in it or not, largest first
}

// binPacking makes each load the total size of the items in its bin, by the rules of Shaw
// (A constraint for bin packing, 2004): bounds on each load and on their sum, items that
// must or cannot go in a bin, totals that no subset of its candidates reaches, and a lower
// bound on the number of bins.
type binPacking struct {
	items []packingItem // largest first
	bins  []packingBin
	first int // the value that stands for bins[0]
	total int
	sizes []int // scratch
	spare []int // scratch
	notes toolkit.Notebook[packingNote]
}

// NewBinPacking returns the propagator of: loads[b] is the total size of the items whose
// bin is first + b, and each item is in one of those. Sizes are at least 0.
func NewBinPacking(bins []engine.Var, sizes []int, loads []engine.Var, first int) engine.Propagator {
	p := &binPacking{first: first}
	for i, x := range bins {
		p.items = append(p.items, packingItem{x, sizes[i]})
		p.total += sizes[i]
	}
	slices.SortStableFunc(p.items, func(a, b packingItem) int { return cmp.Compare(b.size, a.size) })
	for _, x := range loads {
		p.bins = append(p.bins, packingBin{load: x})
	}
	return p
}

func (p *binPacking) Subscribe(s *engine.Subscriber) {
	for _, item := range p.items {
		s.On(item.bin, engine.Changed)
	}
	for b := range p.bins {
		s.On(p.bins[b].load, engine.Bounds)
	}
	s.Cost(engine.Quadratic)
}

// Propagate goes on to dearer rules only while nothing changes, since a change makes it run again.
func (p *binPacking) Propagate(e *engine.Engine) bool {
	if !p.load(e) || !p.boundLoads(e) {
		return false
	}
	events := e.TrailLength()
	for b := range p.bins {
		if !p.placeItems(e, b) {
			return false
		}
	}
	for b := 0; b < len(p.bins) && e.TrailLength() == events; b++ {
		if !p.ruleOutTotals(e, b) {
			return false
		}
	}
	return e.TrailLength() > events || p.enoughBins(e) || e.Fail(engine.Default)
}

func (p *binPacking) load(e *engine.Engine) bool {
	for b := range p.bins {
		bin := &p.bins[b]
		bin.packed, bin.possible, bin.candidates = 0, 0, bin.candidates[:0]
	}
	last := p.first + len(p.bins) - 1
	for i, item := range p.items {
		x := item.bin
		if (e.Min(x) < p.first || e.Max(x) > last) && (!e.SetMin(x, p.first, e.Because()) || !e.SetMax(x, last, e.Because())) {
			return false
		}
		if e.Fixed(x) {
			bin := &p.bins[e.Min(x)-p.first]
			bin.packed += item.size
			bin.possible += item.size
			continue
		}
		for v := e.Min(x); v != engine.None && item.size > 0; v = e.Next(x, v) {
			bin := &p.bins[v-p.first]
			bin.possible += item.size
			bin.candidates = append(bin.candidates, i)
		}
		if !e.Spend(len(p.bins) / 8) {
			return false
		}
	}
	return true
}

func (p *binPacking) boundLoads(e *engine.Engine) bool {
	least, most := 0, 0
	for b := range p.bins {
		bin := &p.bins[b]
		if !p.narrow(e, b, bin.packed, bin.possible, packedRaises, possibleLowers) {
			return false
		}
		least += e.Min(bin.load)
		most += e.Max(bin.load)
		p.spare = append(p.spare[:2*b], e.Min(bin.load), e.Max(bin.load))
	}
	for b := range p.bins {
		if !p.narrow(e, b, p.total-most+p.spare[2*b+1], p.total-least+p.spare[2*b], othersRaise, othersLower) {
			return false
		}
	}
	return true
}

func (p *binPacking) narrow(e *engine.Engine, b, lo, hi int, raises, lowers packingRule) bool {
	x := p.bins[b].load
	return (lo <= e.Min(x) || e.SetMin(x, lo, p.note(e, raises, b, -1))) &&
		(hi >= e.Max(x) || e.SetMax(x, hi, p.note(e, lowers, b, -1)))
}

// placeItems keeps out of a bin the items that would overfill it, and puts in those that it cannot do without.
func (p *binPacking) placeItems(e *engine.Engine, b int) bool {
	bin := &p.bins[b]
	room, surplus := e.Max(bin.load)-bin.packed, bin.possible-e.Min(bin.load)
	for _, i := range bin.candidates {
		switch item := p.items[i]; {
		case item.size > room:
			if !e.Remove(item.bin, p.first+b, p.note(e, tooLarge, b, i)) {
				return false
			}
		case item.size > surplus:
			if !e.Fix(item.bin, p.first+b, p.note(e, needed, b, i)) {
				return false
			}
		default:
			return true
		}
	}
	return true
}

// ruleOutTotals prunes by the totals that no subset of a bin's candidates has.
func (p *binPacking) ruleOutTotals(e *engine.Engine, b int) bool {
	bin := &p.bins[b]
	lo, hi := e.Min(bin.load)-bin.packed, e.Max(bin.load)-bin.packed
	sum := bin.possible - bin.packed
	p.sizes = p.sizes[:0]
	for _, i := range bin.candidates {
		p.sizes = append(p.sizes, p.items[i].size)
	}
	if _, above, gap := noSubsetSum(p.sizes, sum, lo, lo); gap && !e.SetMin(bin.load, bin.packed+above, p.note(e, noSubset, b, -1)) {
		return false
	}
	if below, _, gap := noSubsetSum(p.sizes, sum, hi, hi); gap && !e.SetMax(bin.load, bin.packed+below, p.note(e, noSubset, b, -1)) {
		return false
	}
	if len(p.sizes) == 0 || hi-lo+1 >= p.sizes[0] {
		return true // totals are never further apart than the largest size
	}
	in, out := true, true
	for k, i := range bin.candidates {
		item := p.items[i]
		if k == 0 || item.size != p.sizes[k-1] {
			p.spare = append(append(p.spare[:0], p.sizes[:k]...), p.sizes[k+1:]...)
			_, _, cannotBeIn := noSubsetSum(p.spare, sum-item.size, lo-item.size, hi-item.size)
			_, _, cannotBeOut := noSubsetSum(p.spare, sum-item.size, lo, hi)
			in, out = !cannotBeIn, !cannotBeOut
			if !e.Spend(len(p.sizes) / 16) {
				return false
			}
		}
		if !in && !e.Remove(item.bin, p.first+b, p.note(e, noSubset, b, i)) ||
			!out && !e.Fix(item.bin, p.first+b, p.note(e, noSubset, b, i)) {
			return false
		}
	}
	return true
}

// noSubsetSum tries to show that no subset of some sizes, largest first and of the given
// sum, has a total from lo to hi. It looks for a k such that the k largest stay below lo
// and any k+1 exceed hi, leaving aside the smallest sizes, which cannot bridge the gap.
// It returns the ends of that gap. This is Shaw's NoSum.
func noSubsetSum(sizes []int, sum, lo, hi int) (below, above int, gap bool) {
	if lo <= 0 || hi >= sum {
		return 0, 0, false
	}
	last := len(sizes) - 1
	head, tail, k, small := 0, 0, 0, 0
	for tail+sizes[last-small] < lo {
		tail += sizes[last-small]
		small++
	}
	next := sizes[last-small]
	for head < lo && next <= hi {
		head += sizes[k]
		k++
		if head >= lo {
			break
		}
		small--
		next += sizes[last-small]
		tail -= sizes[last-small]
		for head+tail >= lo {
			small--
			tail -= sizes[last-small]
			next += sizes[last-small] - sizes[last-small-k-1]
		}
	}
	return head + tail, next, head < lo
}

// enoughBins checks the bound L2 of Martello and Toth. Every bin is given the largest
// capacity, and an item that stands for what it holds and what it lacks of that capacity.
func (p *binPacking) enoughBins(e *engine.Engine) bool {
	capacity := 0
	for b := range p.bins {
		capacity = max(capacity, e.Max(p.bins[b].load))
	}
	sizes := p.sizes[:0]
	for b := range p.bins {
		sizes = append(sizes, capacity-e.Max(p.bins[b].load)+p.bins[b].packed)
	}
	for _, item := range p.items {
		if !e.Fixed(item.bin) {
			sizes = append(sizes, item.size)
		}
	}
	slices.Sort(sizes)
	p.sizes = sizes
	// No two large items share a bin. Small items of at least some size fit only in the
	// other bins, and beside the large items that leave that much room.
	firstLarge, _ := slices.BinarySearch(sizes, capacity/2+1)
	room := (len(p.bins) - (len(sizes) - firstLarge)) * capacity
	large := firstLarge
	for k := firstLarge - 1; k >= 0 && room >= 0; k-- {
		for ; large < len(sizes) && sizes[large]+sizes[k] <= capacity; large++ {
			room += capacity - sizes[large]
		}
		room -= sizes[k]
	}
	return room >= 0
}
