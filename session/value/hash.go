package value

import (
	"hash/fnv"
	"math"
)

// Hash returns a number that equal values share, and that is the same on every run.
// Like Compare, it panics on a collection that contains itself.
func Hash(v Value) uint64 {
	var w walk
	return w.hash(v)
}

func (w *walk) hash(v Value) uint64 {
	switch rank(v) {
	case rankNumber:
		return mix(0, math.Float64bits(Float(v)+0)) // adding 0 turns -0.0 into 0.0
	case rankSequence, rankTuple, rankSet:
		return w.hashElements(runOf(v))
	case rankObject:
		return mix(1, uint64(v.(*Object).serial))
	case rankOther:
		if ordered, ok := v.(Ordered); ok {
			return mix(2, uint64(ordered.Order()))
		}
		return hashText(ClassOf(v).Name)
	}
	text, _ := Printer{}.Princ(v) // which is within the limit already
	return hashText(text)
}

func (w *walk) hashElements(elements run) uint64 {
	const enough = 1000 // an interval may be endless
	h, n := uint64(elements.n), min(elements.n, enough)
	w.enter(n)
	for i := range n {
		h = mix(h, w.hash(elements.at(i)))
	}
	w.depth--
	return h
}

func hashText(text string) uint64 {
	h := fnv.New64a()
	_, _ = h.Write([]byte(text)) // it never fails
	return h.Sum64()
}

// mix spreads every bit of its operands over the result, with the finaliser of SplitMix64.
func mix(a, b uint64) uint64 {
	h := a*31 + b
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}
