package value

import (
	"math"
	"math/big"
	"testing"
)

func TestArithmeticAgreesWithBigIntegers(t *testing.T) {
	edges := []int{math.MinInt, math.MinInt + 1, -1 << 32, -3037000500, -32768, -7, -2, -1, 0, 1, 2, 7, 32767, 3037000500, 1 << 32, math.MaxInt}
	for name, op := range map[string]struct {
		ours  func(a, b int) (int, error)
		exact func(z, a, b *big.Int) *big.Int
	}{
		"+": {Add, (*big.Int).Add}, "-": {Subtract, (*big.Int).Sub}, "*": {Multiply, (*big.Int).Mul},
		"/": {Divide, (*big.Int).Quo}, "mod": {Remainder, (*big.Int).Rem},
		"^": {Power, func(z, a, b *big.Int) *big.Int { return z.Exp(a, b, nil) }},
	} {
		for _, a := range edges {
			for _, b := range edges {
				if b == 0 && (name == "/" || name == "mod") || name == "^" && (b < 0 || b > 7) {
					continue
				}
				got, err := op.ours(a, b)
				want := op.exact(new(big.Int), big.NewInt(int64(a)), big.NewInt(int64(b)))
				if want.IsInt64() != (err == nil) || err == nil && int64(got) != want.Int64() {
					t.Errorf("%d %s %d = %d, %v; want %s", a, name, b, got, err, want)
				}
			}
		}
	}
}

// Sets rely on Compare being a total order that agrees with Equal.
func TestCompareIsATotalOrder(t *testing.T) {
	values := []Value{
		nil, false, true, -1, 1, 1.0, 1.5, Char('a'), "a", "b", Symbol("a"),
		Nil, NewList([]Value{1}), NewList([]Value{1, 2}), NewTuple(1, 2), NewTuple(1, "a"),
		&Set{}, NewSet([]Value{2, 1}), NewSet([]Value{1, 3}), Interval{1, 2}, Interval{1, 9}, Interval{2, 2}, Interval{5, 0},
		NewObject(ObjectClass, 1), NewObject(ObjectClass, 2), IntegerClass, FloatClass,
		NewUnion(IntegerClass, FloatClass), NewUnion(IntegerClass, FloatClass), &Table{Name: "T"}, &Table{Name: "T"},
	}
	for _, a := range values {
		for _, b := range values {
			if Compare(a, b) != -Compare(b, a) || Equal(a, b) != (Compare(a, b) == 0) {
				t.Errorf("%s and %s compare inconsistently", Brief(a), Brief(b))
			}
			for _, c := range values {
				if Compare(a, b) <= 0 && Compare(b, c) <= 0 && Compare(a, c) > 0 {
					t.Errorf("%s <= %s <= %s is not transitive", Brief(a), Brief(b), Brief(c))
				}
			}
		}
	}
}

// Dispatch trusts Subtype to order methods, and Judge to skip tests.
func TestSubtypeAndJudgeAgreeWithContains(t *testing.T) {
	pair, _ := AsType(NewTuple(IntegerClass, AnyClass))
	types := []Type{
		AnyClass, IntegerClass, ListClass, BagClass, TypeClass, ObjectClass, Interval{0, 9}, Interval{1, 2}, NewSet([]Value{1, 2, nil}),
		NewUnion(IntegerClass, StringClass), NewBagType(ListClass, IntegerClass, false), NewBagType(ListClass, Interval{1, 2}, true),
		NewBagType(CollectionClass, IntegerClass, false), pair,
	}
	values := []Value{nil, 1, 5, 50, "a", Nil, NewList([]Value{1}), NewList([]Value{5, "a"}), NewSet([]Value{1}), NewTuple(1, 2), Interval{1, 2}, IntegerClass}
	for _, v := range values {
		for _, a := range types {
			if verdict := Judge(ClassOf(v), a); verdict != Maybe && (verdict == Always) != a.Contains(v) {
				t.Errorf("Judge is wrong about %s in %s", Brief(v), a)
			}
			for _, b := range types {
				if Subtype(a, b) && a.Contains(v) && !b.Contains(v) {
					t.Errorf("%s is in %s but not in its supertype %s", Brief(v), a, b)
				}
			}
		}
	}
}
