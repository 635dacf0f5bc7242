package propagator

import (
	"cmp"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// LookupTable is a list of integers, with its places sorted by value. Constraints may share one.
type LookupTable struct {
	values []int
	sorted []int32 // places, from 1, by increasing value
}

// NewLookupTable prepares a list for NewLookup.
func NewLookupTable(values []int) *LookupTable {
	t := &LookupTable{values, make([]int32, len(values))}
	for i := range t.sorted {
		t.sorted[i] = int32(i + 1)
	}
	slices.SortStableFunc(t.sorted, func(i, j int32) int { return cmp.Compare(t.at(int(i)), t.at(int(j))) })
	return t
}

func (t *LookupTable) at(place int) int { return t.values[place-1] }

// from returns the places whose value is at least v, in order of value.
func (t *LookupTable) from(v int) []int32 {
	i, _ := slices.BinarySearchFunc(t.sorted, v, func(place int32, v int) int { return cmp.Compare(t.at(int(place)), v) })
	return t.sorted[i:]
}

// Lookup is result = table[index], with places counted from 1.
type Lookup struct {
	table         *LookupTable
	index, result engine.Var
	holes         bool
	supported     []uint64 // scratch: the values that some place gives, from the result's minimum
}

// maxSupportSpan is the widest result whose holes are found with a bit set, of 64 words.
const maxSupportSpan = 1 << 12

// NewLookup returns result = table[index]. The index keeps only the places that give
// a value of the result. The result loses values inside its bounds only if holes is set.
func NewLookup(table *LookupTable, index, result engine.Var, holes bool) *Lookup {
	return &Lookup{table: table, index: index, result: result, holes: holes}
}

// Subscribe implements engine.Propagator.
func (p *Lookup) Subscribe(s *engine.Subscriber) {
	s.On(p.index, engine.Changed)
	s.On(p.result, engine.Changed)
	s.Cost(engine.Linear)
	if p.index != p.result {
		s.Idempotent()
	}
}

// The hints of Lookup and Element.
const (
	outOfRange engine.Hint = iota
	placeRefuted
	resultNarrowed
	placeChosen // from here on the hint also holds the place
)

func keepInRange(e *engine.Engine, index engine.Var, length int) bool {
	return e.SetMin(index, 1, outOfRange) && e.SetMax(index, length, outOfRange)
}

// Propagate implements engine.Propagator.
func (p *Lookup) Propagate(e *engine.Engine) bool {
	if !keepInRange(e, p.index, len(p.table.values)) {
		return false
	}
	lo, hi := engine.None, -engine.None
	for i := e.Min(p.index); i != engine.None && !e.Fixed(p.index); i = e.Next(p.index, i) {
		if v := p.table.at(i); e.Contains(p.result, v) {
			lo, hi = min(lo, v), max(hi, v)
		} else {
			e.Remove(p.index, i, placeRefuted)
		}
	}
	if i := e.Min(p.index); e.Fixed(p.index) {
		return e.Fix(p.result, p.table.at(i), placeChosen) && e.Sleep()
	}
	if !e.SetMin(p.result, lo, resultNarrowed) || !e.SetMax(p.result, hi, resultNarrowed) {
		return false
	}
	switch {
	case !p.holes || hi-lo < 2:
		return true
	case hi-lo < maxSupportSpan:
		return p.removeUnsupported(e, lo, hi)
	default:
		return p.removeGaps(e, lo, hi)
	}
}

func (p *Lookup) removeUnsupported(e *engine.Engine, lo, hi int) bool {
	p.supported = append(p.supported[:0], make([]uint64, (hi-lo)/64+1)...)
	for i := range e.Values(p.index) {
		if bit := uint(p.table.at(i) - lo); bit <= uint(hi-lo) {
			p.supported[bit/64] |= 1 << (bit % 64)
		}
	}
	for k, word := range p.supported {
		if from := lo + 64*k; !removeWindow(e, p.result, from, e.Window(p.result, from)&^word, resultNarrowed) {
			return false
		}
	}
	return true
}

// removeGaps removes what lies between one supported value and the next.
func (p *Lookup) removeGaps(e *engine.Engine, lo, hi int) bool {
	previous := lo
	for _, place := range p.table.from(lo + 1) {
		v := p.table.at(int(place))
		if v > hi {
			break
		}
		if v > previous && e.Contains(p.index, int(place)) {
			if !removeRun(e, p.result, previous+1, v-1, resultNarrowed) {
				return false
			}
			previous = v
		}
	}
	return true
}

// Explain implements engine.Explainer.
func (p *Lookup) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	switch h {
	case placeRefuted:
		r.Add(engine.Ne(p.result, p.table.at(a.Value())))
	case placeChosen:
		r.AddValue(p.index)
	case resultNarrowed:
		p.explainResult(r, a)
	}
}

// explainResult names each place that would give a value that a rules out, and whose
// value the result still had.
func (p *Lookup) explainResult(r *engine.Reason, a engine.Atom) {
	lo, hi := a.Value(), a.Value()
	switch a.Relation() {
	case engine.AtLeast:
		lo, hi = r.Min(p.result), a.Value()-1
		r.AddMin(p.result)
	case engine.AtMost:
		lo, hi = a.Value()+1, r.Max(p.result)
		r.AddMax(p.result)
	}
	for _, place := range p.table.from(lo) {
		if p.table.at(int(place)) > hi {
			return
		}
		r.Add(engine.Ne(p.index, int(place)))
	}
}
