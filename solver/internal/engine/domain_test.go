package engine

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// checkDomain compares every way of reading x with a plain list of its values.
func checkDomain(t *testing.T, e *Engine, x Var, want []int, rng *rand.Rand) {
	t.Helper()
	if got := slices.Collect(e.Values(x)); !slices.Equal(got, want) || e.Size(x) != len(want) || e.Max(x) != want[len(want)-1] {
		t.Fatalf("%d values up to %d, want %d up to %d", e.Size(x), e.Max(x), len(want), want[len(want)-1])
	}
	inRanges := 0
	for _, r := range e.Ranges(x) {
		inRanges += r.Hi - r.Lo + 1
	}
	v := want[rng.IntN(len(want))] + rng.IntN(140) - 70
	i, found := slices.BinarySearch(want, v)
	if e.Contains(x, v) != found || i > 0 && e.Previous(x, v) != want[i-1] || inRanges != len(want) {
		t.Fatalf("wrong around %d", v)
	}
	var window uint64
	for ; i < len(want) && want[i] < v+64; i++ {
		window |= 1 << (want[i] - v)
	}
	if got := e.Window(x, v); got != window {
		t.Fatalf("window from %d is %x, want %x", v, got, window)
	}
}

func TestEachShapeOfDomainActsAsAListOfValues(t *testing.T) {
	for seed := range uint64(48) {
		rng := rand.New(rand.NewPCG(seed, 3))
		span := []int{2, 40, 64, 65, 300, 12_000}[seed%6]
		e := New()
		e.SetRecording(seed%12 < 6)
		x := e.NewVar(-7, span-8)
		worlds := [][]int{slices.Collect(e.Values(x))}
		for range 60 {
			values := worlds[len(worlds)-1]
			if len(worlds) > 1 && (len(values) == 1 || rng.IntN(5) == 0) {
				e.Pop()
				worlds = worlds[:len(worlds)-1]
			} else {
				e.Push()
				worlds = append(worlds, changeAtRandom(t, e, x, values, rng))
			}
			checkDomain(t, e, x, worlds[len(worlds)-1], rng)
			if e.Recording() {
				checkHolePositions(t, e, x)
			}
		}
	}
}

// checkHolePositions compares the index of holes with a reading of the trail.
func checkHolePositions(t *testing.T, e *Engine, x Var) {
	t.Helper()
	lo, hi := e.Declared(x)
	want := slices.Repeat([]int{-1}, hi-lo+1)
	for p, ev := range e.trail {
		for v := ev.atom.Value(); ev.atom.Relation() == NotEqual && v <= int(ev.old); v++ {
			want[v-lo] = p
		}
	}
	for i, p := range want {
		if got := e.holePosition(x, int32(lo+i)); got != p {
			t.Fatalf("%d went at position %d, want %d", lo+i, got, p)
		}
	}
}

// changeAtRandom narrows x, and returns the values that should be left.
func changeAtRandom(t *testing.T, e *Engine, x Var, values []int, rng *rand.Rand) []int {
	v := values[rng.IntN(len(values))] + rng.IntN(2)
	a := []Atom{Ge(x, v), Le(x, v), Eq(x, v), Ne(x, v)}[min(rng.IntN(16), 3)]
	goes := func(w int) bool { return !a.Accepts(w) }
	var ok bool
	if end := v + rng.IntN(100); rng.IntN(3) == 0 {
		goes, ok = func(w int) bool { return v <= w && w <= end }, e.RemoveRange(x, v, end, Default)
	} else {
		ok = e.Enforce(a, Default)
	}
	left := slices.DeleteFunc(slices.Clone(values), goes)
	if ok != (len(left) > 0) {
		t.Fatalf("the change returned %v, with %d values left", ok, len(left))
	}
	if !ok {
		return values // a failed change changes nothing
	}
	return left
}

func TestAReasonReadsTheDomainsOfItsOwnTime(t *testing.T) {
	e := New()
	e.SetRecording(true)
	x, y := e.NewVar(0, 9), e.NewVar(0, 9)
	e.Post(&copyMin{x, y})
	e.Push()
	e.Assume(Ge(x, 3), Decision)
	e.Propagate()
	e.Push()
	e.Assume(Eq(x, 7), Decision)
	e.Propagate()
	reason := e.Explain(e.Position(Ge(y, 3)), Ge(y, 3))
	if want := []Atom{Ge(x, 3), Le(x, 9), Ge(y, 0), Le(y, 9)}; !slices.Equal(reason, want) {
		t.Errorf("got %v, want %v", reason, want)
	}
}

// copyMin is y ≥ x, with the default reason.
type copyMin struct{ x, y Var }

func (p *copyMin) Subscribe(s *Subscriber) { s.OnEach([]Var{p.x, p.y}, MinRose) }

func (p *copyMin) Propagate(e *Engine) bool { return e.SetMin(p.y, e.Min(p.x), Default) }
