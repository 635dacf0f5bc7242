package compile_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

type (
	term       = model.Term
	constraint = model.Constraint
	build      = func(rng *rand.Rand, x []term) constraint
)

func compare(rng *rand.Rand, left, right term) constraint {
	if rng.IntN(2) == 0 {
		left, right = right, left
	}
	if rng.IntN(3) == 0 {
		return &model.Comparison{Op: model.Equal, Left: left, Right: right}
	}
	return &model.Comparison{Op: model.Comparator(rng.IntN(6)), Left: left, Right: right}
}

func small(rng *rand.Rand) int { return rng.IntN(7) - 3 }

func smalls(rng *rand.Rand, n int) []int {
	values := make([]int, n)
	for i := range values {
		values[i] = small(rng)
	}
	return values
}

func apply(op model.Operator, left, right term) term {
	return &model.Operation{Op: op, Left: left, Right: right}
}

func binary(op model.Operator) build {
	return func(rng *rand.Rand, x []term) constraint { return compare(rng, apply(op, x[0], x[1]), x[2]) }
}

func TestEachKindOfConstraint(t *testing.T) {
	cases := map[string]build{
		"unary": func(rng *rand.Rand, x []term) constraint {
			return compare(rng, apply(model.Mul, model.Const(small(rng)), x[0]), model.Const(2*small(rng)))
		},
		"offset": func(rng *rand.Rand, x []term) constraint {
			return compare(rng, x[0], apply(model.Operator(rng.IntN(2)), model.Const(small(rng)), x[1]))
		},
		"scalar": func(rng *rand.Rand, x []term) constraint {
			return compare(rng, &model.Scalar{Coeffs: smalls(rng, 3), Terms: x}, model.Const(small(rng)))
		},
		"plus": binary(model.Add), "times": binary(model.Mul), "div": binary(model.Div),
		"mod": binary(model.Mod), "power": binary(model.Pow),
		"constant power": func(rng *rand.Rand, x []term) constraint {
			return compare(rng, apply(model.Pow, x[0], model.Const(rng.IntN(5)-1)), apply(model.Mul, x[1], x[2]))
		},
		"abs": func(rng *rand.Rand, x []term) constraint { return compare(rng, &model.Abs{Of: x[0]}, x[1]) },
		"distance": func(rng *rand.Rand, x []term) constraint {
			return compare(rng, &model.Abs{Of: apply(model.Sub, x[0], x[1])}, model.Const(small(rng)))
		},
		"extremum": func(rng *rand.Rand, x []term) constraint {
			return compare(rng, &model.Extremum{Largest: rng.IntN(2) == 0, Terms: x[1 : 2+rng.IntN(2)]}, x[0])
		},
		"lookup": func(rng *rand.Rand, x []term) constraint {
			return compare(rng, &model.Lookup{Values: smalls(rng, rng.IntN(5)), Index: x[0], Holes: rng.IntN(2) == 0}, x[1])
		},
		"lookup2": func(rng *rand.Rand, x []term) constraint {
			return compare(rng, &model.Lookup2{Rows: [][]int{smalls(rng, 3), smalls(rng, 3)}, Row: x[0], Column: x[1]}, x[2])
		},
		"element": func(rng *rand.Rand, x []term) constraint {
			return compare(rng, &model.Element{Terms: []term{x[1], model.Const(small(rng)), x[rng.IntN(3)]}, Index: x[0]}, x[2])
		},
		"occur": func(rng *rand.Rand, x []term) constraint {
			return compare(rng, model.Occurrences(small(rng), x[rng.IntN(2):]), x[0])
		},
		"allDifferent": func(rng *rand.Rand, x []term) constraint {
			return &model.AllDifferent{Terms: []term{x[0], apply(model.Add, x[1], model.Const(small(rng))), x[2]}}
		},
	}
	for name, build := range cases {
		t.Run(name, func(t *testing.T) {
			harness.Check(t, harness.Case{Vars: 3, Lo: -3, Hi: 3, Build: build})
			harness.Check(t, harness.Case{Vars: 3, Lo: 0, Hi: 5, Build: build, Rounds: 30})
			harness.Check(t, harness.Case{Vars: 3, Lo: 0, Hi: 1, Build: build, Rounds: 30})
		})
	}
}

func TestRandomNestedConstraints(t *testing.T) {
	harness.Check(t, harness.Case{Vars: 4, Lo: -1, Hi: 2, Rounds: 600, Build: func(rng *rand.Rand, x []term) constraint {
		return harness.RandomConstraint(rng, x, 3)
	}})
}

func TestDomainsWiderThanAWord(t *testing.T) {
	for _, span := range []int{70, 9000} {
		domains := []model.Range{{Lo: -5, Hi: span}, {Lo: 1, Hi: 3}}
		harness.Check(t, harness.Case{Vars: 2, Domains: domains, Rounds: 6, Build: func(rng *rand.Rand, x []term) constraint {
			values := []int{rng.IntN(span), rng.IntN(span), small(rng)}
			return &model.Comparison{Op: model.Equal, Left: x[0], Right: &model.Lookup{Values: values, Index: x[1], Holes: true}}
		}})
	}
	harness.Check(t, harness.Case{Vars: 2, Lo: -30, Hi: 40, Rounds: 9, Build: func(rng *rand.Rand, x []term) constraint {
		return &model.Comparison{Op: model.Equal, Left: x[0], Right: apply(model.Operator(rng.IntN(2)), model.Const(small(rng)), x[1])}
	}})
}

func TestPromisedStrength(t *testing.T) {
	equal := func(left, right term) constraint { return &model.Comparison{Op: model.Equal, Left: left, Right: right} }
	harness.Check(t, harness.Case{Vars: 2, Lo: -3, Hi: 4, Strength: harness.DomainConsistent, Build: func(rng *rand.Rand, x []term) constraint {
		return equal(x[0], apply(model.Add, x[1], model.Const(small(rng))))
	}})
	harness.Check(t, harness.Case{Vars: 2, Lo: 1, Hi: 4, Strength: harness.DomainConsistent, Build: func(rng *rand.Rand, x []term) constraint {
		distance := &model.Abs{Of: apply(model.Sub, x[0], x[1])}
		return &model.Comparison{Op: model.NotEqual, Left: distance, Right: model.Const(2 + rng.IntN(2))}
	}})
	harness.Check(t, harness.Case{Vars: 4, Lo: 0, Hi: 3, Strength: harness.DomainConsistent, Build: func(_ *rand.Rand, x []term) constraint {
		return equal(x[0], &model.Element{Terms: x[2:], Index: x[1]})
	}})
	harness.Check(t, harness.Case{Vars: 4, Lo: -1, Hi: 2, Strength: harness.BoundsConsistent, Build: func(rng *rand.Rand, x []term) constraint {
		return equal(&model.Scalar{Terms: x}, model.Const(small(rng)))
	}})
}

func TestPowersWithFarExponents(t *testing.T) {
	for _, exponents := range []model.Range{{Lo: -4, Hi: 3}, {Lo: 28, Hi: 35}, {Lo: -90, Hi: -85}, {Lo: 1e9, Hi: 1e9 + 4}} {
		domains := []model.Range{{Lo: -1, Hi: 1}, exponents, {Lo: -2, Hi: 2}}
		harness.Check(t, harness.Case{Vars: 3, Domains: domains, Rounds: 15, Build: func(_ *rand.Rand, x []term) constraint {
			if x[0] == x[1] {
				return model.And()
			}
			return &model.Comparison{Op: model.Equal, Left: apply(model.Pow, x[0], x[1]), Right: x[2]}
		}})
	}
}

// declared returns a program with a variable for each range.
func declared(t *testing.T, ranges ...model.Range) (*compile.Program, []term) {
	t.Helper()
	p, terms := compile.New(), []term{}
	for i, r := range ranges {
		x := &model.Var{Index: i, Domain: []model.Range{r}}
		if err := p.Declare(x); err != nil {
			t.Fatal(err)
		}
		terms = append(terms, x)
	}
	return p, terms
}

func TestAPowerBoundsAWideExponent(t *testing.T) {
	for _, c := range []struct {
		base      model.Range
		result    int
		exponents []model.Range
	}{
		{model.Range{Lo: -1, Hi: -1}, 2, nil},
		{model.Range{Lo: -1, Hi: -1}, 0, nil},
		{model.Range{Lo: 0, Hi: 1}, -1, nil},
		{model.Range{Lo: -2, Hi: -2}, 8, nil},
		{model.Range{Lo: -3, Hi: 3}, -8, []model.Range{{Lo: 3, Hi: 3}}},
		{model.Range{Lo: -9, Hi: 9}, 64, []model.Range{{Lo: 2, Hi: 3}, {Lo: 6, Hi: 6}}},
		{model.Range{Lo: 2, Hi: 9}, 0, []model.Range{{Lo: -1e9, Hi: -1}}},
	} {
		p, x := declared(t, c.base, model.Range{Lo: -1e9, Hi: 1e9})
		if err := p.Post(&model.Comparison{Op: model.Equal, Left: apply(model.Pow, x[0], x[1]), Right: model.Const(c.result)}); err != nil {
			t.Fatal(err)
		}
		var got []model.Range
		if p.Engine.Propagate() {
			got = p.Engine.Ranges(p.Var(p.Vars[1]))
		}
		if !slices.Equal(got, c.exponents) {
			t.Errorf("%v to the power e = %d leaves e in %v, want %v", c.base, c.result, got, c.exponents)
		}
	}
}

// A list is made long by repeating its terms, so that its solutions can still be enumerated.
func TestLongLists(t *testing.T) {
	const length = 520
	harness.Check(t, harness.Case{Vars: 3, Lo: 0, Hi: 2, Rounds: 5, Build: func(rng *rand.Rand, x []term) constraint {
		count := &model.Count{}
		for i := range length {
			count.Of = append(count.Of, &model.Comparison{Op: model.LessEq, Left: x[i%3], Right: x[(i+1)%3]})
		}
		return compare(rng, count, model.Const(length*2/3))
	}})
	harness.Check(t, harness.Case{Vars: 4, Lo: 0, Hi: 2, Rounds: 5, Build: func(rng *rand.Rand, x []term) constraint {
		list := slices.Concat(slices.Repeat(x[1:2], length), x[2:])
		return compare(rng, &model.Extremum{Largest: rng.IntN(2) == 0, Terms: list}, x[0])
	}})
}

func TestAConnectorHearsOfAGlobalEarly(t *testing.T) {
	p, x := declared(t, model.Range{Lo: 0, Hi: 1}, model.Range{Lo: 0, Hi: 1}, model.Range{Lo: 1, Hi: 2}, model.Range{Lo: 0, Hi: 99})
	crowded, err := global.Disjunctive(x[1:], model.Consts([]int{5, 5, 5}))
	if err != nil {
		t.Fatal(err)
	}
	if err := p.Post(model.Or(crowded, &model.Comparison{Op: model.Equal, Left: x[0], Right: model.Const(1)})); err != nil {
		t.Fatal(err)
	}
	if !p.Engine.Propagate() || p.Bounds(p.Vars[0]).Lo != 1 {
		t.Error("two tasks overlap for sure, but the other side is not enforced")
	}
}
