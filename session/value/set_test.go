package value

import (
	"maps"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

func TestSetAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	set, want := &Set{}, map[int]bool{}
	same := func(items []Value, want []int) bool {
		return slices.EqualFunc(items, want, func(a Value, b int) bool { return a == b })
	}
	var lent []Value
	var wantLent []int
	for step := range 60_000 {
		n := rng.IntN(3000)
		if growing := step/15_000%2 == 0; growing == (rng.IntN(50) > 0) {
			want[n] = true
			if err := set.Add(n); err != nil {
				t.Fatal(err)
			}
		} else {
			delete(want, n)
			set.Delete(n)
		}
		if other := rng.IntN(3000); set.Len() != len(want) || set.Contains(other) != want[other] {
			t.Fatalf("step %d: %d members, and %d is one: %v", step, set.Len(), other, set.Contains(other))
		}
		if step%2500 != 0 || len(want) == 0 {
			continue
		}
		sorted := slices.Sorted(maps.Keys(want))
		if set.At(0) != sorted[0] || set.At(len(want)-1) != sorted[len(want)-1] || !same(lent, wantLent) {
			t.Fatalf("step %d: the ends are wrong, or a loan has changed", step)
		}
		set.Return(lent)
		lent, wantLent = set.Lend(), sorted
		if !same(lent, sorted) {
			t.Fatalf("step %d: the members are %v", step, lent)
		}
	}
}

func TestEqualValuesHashAlike(t *testing.T) {
	minusZero := 0.0
	minusZero = -minusZero
	for _, pair := range [][2]Value{
		{1, 1.0}, {0, minusZero}, {Nil, &Set{}}, {Interval{3, 2}, Nil}, {Interval{1, 2}, NewSet([]Value{2, 1})},
		{NewTuple("a", Nil), NewTuple("a", &List{})},
	} {
		if !Equal(pair[0], pair[1]) || Hash(pair[0]) != Hash(pair[1]) {
			t.Errorf("%s and %s differ", Brief(pair[0]), Brief(pair[1]))
		}
	}
}

func TestBatchedIntegersAreIntegers(t *testing.T) {
	var batch Ints
	var values []Value
	for n := range 3 * intsPerBatch {
		values = append(values, batch.Value(n*1000-5000))
	}
	runtime.GC()
	for n, v := range values {
		if want := n*1000 - 5000; v != Value(want) || v.(int) != want {
			t.Errorf("%d became %v", want, v)
		}
	}
}

func TestSearchAgreesWithCompare(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	class := &Class{Name: "C"}
	all := []Value{nil, true, -1, 0, 0.5, 1, 2, 2.5, 3, 4, "a", NewObject(class, 1), NewObject(class, 2), NewObject(class, 4), AnyClass}
	for range 2000 {
		items := slices.DeleteFunc(slices.Clone(all), func(Value) bool { return rng.IntN(2) == 0 })
		for _, v := range all {
			want, wantFound := slices.BinarySearchFunc(items, v, Compare)
			if got, found := search(items, v); got != want || found != wantFound {
				t.Fatalf("%s in %s is at %d, %v", Brief(v), Brief(NewList(items)), got, found)
			}
		}
	}
}
