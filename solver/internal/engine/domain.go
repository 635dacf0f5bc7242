package engine

import (
	"iter"
	"math"
	"math/bits"
)

// shape says how the holes between a variable's bounds are kept.
type shape uint8

const (
	pair  shape = iota // at most two values: never a hole
	solid              // wide, with no hole so far
	small              // at most 64 values: word holds exactly those left
	holey              // wide, with holes in a wideDomain
)

const wordSize = 64

type domain struct {
	word       uint64 // bit i stands for first + i
	first      int32  // the declared minimum
	last       int32  // the declared maximum
	shape      shape
	subscribed Events // the events that some propagator waits for
	gappy      bool   // it was declared with holes
	differs    bool   // it appears in a disequality
	watched    uint8  // one bit for each Relation that a clause watches
}

// Range is the integers from Lo to Hi.
type Range struct{ Lo, Hi int }

// None is what Next returns, and minus what Previous returns, when there is no such value.
const None = math.MaxInt32

// NewVar makes a variable with the values lo to hi: at least one, all within ±Limit.
// A variable outlives the level that it was made in.
func (e *Engine) NewVar(lo, hi int) Var {
	x := Var(len(e.bounds))
	d := domain{first: int32(lo), last: int32(hi), shape: solid}
	switch span := hi - lo + 1; {
	case span <= 2:
		d.shape = pair
	case span <= wordSize:
		d.shape, d.word = small, math.MaxUint64>>(wordSize-span)
	}
	e.bounds = append(e.bounds, int32(lo), int32(-hi))
	e.domains = append(e.domains, d)
	e.wide = append(e.wide, nil)
	e.subscribers = append(e.subscribers, nil, nil, nil, nil)
	e.history.latest = append(e.history.latest, -1, -1)
	e.history.fixedAt = append(e.history.fixedAt, -1)
	return x
}

// NewVarIn makes a variable with the values of some sorted, disjoint ranges, which it keeps.
func (e *Engine) NewVarIn(ranges []Range) Var {
	x := e.NewVar(ranges[0].Lo, ranges[len(ranges)-1].Hi)
	for i, r := range ranges[1:] {
		if lo, hi := ranges[i].Hi+1, r.Lo-1; lo <= hi {
			e.punch(x, lo, hi)
			e.domains[x>>1].gappy = true
		}
	}
	if e.domains[x>>1].gappy {
		e.declared = append(e.declared, make([][]Range, x.Index()+1-len(e.declared))...)
		e.declared[x>>1] = ranges
	}
	return x
}

// declaredHole reports whether v, a value within the declared bounds, was never in the domain of x.
func (e *Engine) declaredHole(x Var, v int) bool {
	if !e.domains[x>>1].gappy {
		return false
	}
	ranges := e.declared[x>>1]
	return ranges[rangeFrom(ranges, v)].Lo > v
}

// rangeFrom returns the index of the first of some sorted ranges that ends at v or later.
func rangeFrom(ranges []Range, v int) int {
	lo, hi := 0, len(ranges)
	for lo < hi {
		if middle := (lo + hi) / 2; ranges[middle].Hi < v {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return lo
}

// Constant returns a variable fixed to v.
func (e *Engine) Constant(v int) Var {
	x, known := e.constant[v]
	if !known {
		x = e.NewVar(v, v)
		e.constant[v] = x
	}
	return x
}

// VarCount returns the number of variables.
func (e *Engine) VarCount() int { return len(e.domains) }

// Declared returns the bounds that x was made with. They hold at every level, so a
// propagator sizes its tables by them.
func (e *Engine) Declared(x Var) (lo, hi int) {
	d := &e.domains[x>>1]
	if x.Negated() {
		return -int(d.last), -int(d.first)
	}
	return int(d.first), int(d.last)
}

// Min returns the smallest value of x.
func (e *Engine) Min(x Var) int { return int(e.bounds[x]) }

// Max returns the largest value of x.
func (e *Engine) Max(x Var) int { return -int(e.bounds[x^1]) }

// Fixed reports whether x has one value left, which Min returns.
func (e *Engine) Fixed(x Var) bool { return e.bounds[x] == -e.bounds[x^1] }

// Contains reports whether v is in the domain of x.
func (e *Engine) Contains(x Var, v int) bool { return e.mayContain(x, v) && !e.wideHole(x, v) }

// mayContain is a quick test, which the compiler inlines, for most cases where Contains is false.
func (e *Engine) mayContain(x Var, v int) bool {
	if d := &e.domains[x>>1]; d.shape == small {
		return d.word>>uint(v-int(d.first))&1 != 0
	}
	return v >= int(e.bounds[x]) && -v >= int(e.bounds[x+1])
}

// wideHole completes mayContain: it reports whether v, between the bounds, is a hole of a wide domain.
func (e *Engine) wideHole(x Var, v int) bool {
	return e.domains[x>>1].shape == holey && !e.wide[x>>1].contains(v)
}

// Size returns the number of values of x.
func (e *Engine) Size(x Var) int {
	if d := &e.domains[x>>1]; d.shape == small {
		return bits.OnesCount64(d.word)
	}
	return e.wideSize(x.Plain())
}

func (e *Engine) wideSize(x Var) int {
	if e.domains[x>>1].shape == holey {
		return e.wide[x>>1].count(e.Min(x), e.Max(x))
	}
	return e.Max(x) - e.Min(x) + 1
}

// Next returns the smallest value of x above v, or None. The loop
//
//	for v := e.Min(x); v != None; v = e.Next(x, v)
//
// visits the domain, and may remove values as it goes.
func (e *Engine) Next(x Var, v int) int {
	if v >= e.Max(x) {
		return None
	}
	if v < e.Min(x) {
		return e.Min(x)
	}
	switch d := &e.domains[x>>1]; d.shape {
	case small:
		return v + 1 + bits.TrailingZeros64(d.word>>uint(v+1-int(d.first)))
	case holey:
		return e.wide[x>>1].atOrAbove(v + 1)
	default:
		return v + 1
	}
}

// Previous returns the largest value of x below v, or -None.
func (e *Engine) Previous(x Var, v int) int {
	if v <= e.Min(x) {
		return -None
	}
	if v > e.Max(x) {
		return e.Max(x)
	}
	switch d := &e.domains[x>>1]; d.shape {
	case small:
		return v - 1 - bits.LeadingZeros64(d.word<<uint(wordSize-v+int(d.first)))
	case holey:
		return e.wide[x>>1].atOrBelow(v - 1)
	default:
		return v - 1
	}
}

// Nearest returns the value of x that is closest to v, the smaller of two.
func (e *Engine) Nearest(x Var, v int) int {
	v = min(max(v, e.Min(x)), e.Max(x))
	if e.Contains(x, v) {
		return v
	}
	below, above := e.Previous(x, v), e.Next(x, v)
	if v-below <= above-v {
		return below
	}
	return above
}

// Values visits the domain of x in increasing order. The loop may remove values.
func (e *Engine) Values(x Var) iter.Seq[int] {
	return func(yield func(int) bool) {
		for v := e.Min(x); v != None && yield(v); {
			v = e.Next(x, v)
		}
	}
}

// Window returns the values of x from lo to lo+63 as a bit set: bit i stands for lo + i.
func (e *Engine) Window(x Var, lo int) uint64 {
	d := &e.domains[x>>1]
	if d.shape == small {
		return shifted(d.word, int(d.first)-lo)
	}
	from, to := max(e.Min(x)-lo, 0), min(e.Max(x)-lo, wordSize-1)
	if from > to {
		return 0
	}
	inside := maskOf(from, to)
	if d.shape == holey {
		return inside & e.wide[x>>1].window(lo)
	}
	return inside
}

// Word is Window for a domain of at most 64 declared values, and 0 for any other. The compiler inlines it.
func (e *Engine) Word(x Var, lo int) uint64 {
	d := &e.domains[x>>1]
	return shifted(d.word, int(d.first)-lo)
}

// Ranges returns the domain of x as its maximal ranges, in increasing order.
func (e *Engine) Ranges(x Var) []Range {
	var ranges []Range
	for lo := e.Min(x); lo != None; {
		hi := e.RunEnd(x, lo)
		ranges = append(ranges, Range{lo, hi})
		lo = e.Next(x, hi)
	}
	return ranges
}

// RunEnd returns the last of the consecutive values of x that start at its value v.
func (e *Engine) RunEnd(x Var, v int) int { return e.runEnd(x, v, e.Max(x)) }

// runEnd is RunEnd that looks no further than a limit, which is at most the maximum.
func (e *Engine) runEnd(x Var, v, limit int) int {
	switch d := &e.domains[x>>1]; d.shape {
	case small:
		return min(v-1+bits.TrailingZeros64(^(d.word>>uint(v-int(d.first)))), limit)
	case holey:
		return min(e.wide[x>>1].nextHole(v, limit)-1, limit)
	default:
		return limit
	}
}

// maskOf returns a word with the bits from..to set.
func maskOf(from, to int) uint64 {
	return math.MaxUint64 << uint(from) & (math.MaxUint64 >> uint(wordSize-1-to))
}

// shifted moves a word's bits up by n places, or down when n is negative.
func shifted(word uint64, n int) uint64 {
	if n >= 0 {
		return word << uint(n)
	}
	return word >> uint(-n)
}

// punch makes a hole of the values lo to hi, which are all present.
func (e *Engine) punch(x Var, lo, hi int) {
	d := &e.domains[x>>1]
	if d.shape == small {
		d.word &^= maskOf(lo-int(d.first), hi-int(d.first))
		return
	}
	if d.shape == solid {
		d.shape, e.wide[x>>1] = holey, newWideDomain(int(d.first), int(d.last))
	}
	e.wide[x>>1].remove(lo, hi)
}
