package linear

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomColumn is sparse, and large enough in one slot that a matrix of such columns has an inverse.
func randomColumn(rng *rand.Rand, size, heavy int) []float64 {
	column := make([]float64, size)
	for range rng.IntN(4) {
		column[rng.IntN(size)] = rng.Float64()*2 - 1
	}
	column[heavy] = 4
	return column
}

func factored(t *testing.T, columns [][]float64) (f *factors, ok bool) {
	t.Helper()
	var g elimination
	g.begin(len(columns))
	for place, column := range columns {
		for slot, coeff := range column {
			if coeff != 0 {
				g.set(slot, place, coeff)
			}
		}
	}
	f = &factors{}
	return f, g.run(f)
}

func checkInverse(t *testing.T, f *factors, columns [][]float64) {
	t.Helper()
	for place := range columns {
		solved, row, want := slices.Clone(columns[place]), make([]float64, len(columns)), make([]float64, len(columns))
		for k := range row {
			row[k] = columns[k][place]
		}
		f.solveRight(solved)
		f.solveLeft(row)
		want[place] = 1
		near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
		if !slices.EqualFunc(solved, want, near) || !slices.EqualFunc(row, want, near) {
			t.Fatalf("column and row %d become %v and %v", place, solved, row)
		}
	}
}

func TestFactorsStayTheInverseThroughChanges(t *testing.T) {
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 0))
		heavy := rng.Perm(2 + rng.IntN(20))
		var columns [][]float64
		for _, slot := range heavy {
			columns = append(columns, randomColumn(rng, len(heavy), slot))
		}
		f, ok := factored(t, columns)
		if !ok {
			t.Fatalf("seed %d: no factors", seed)
		}
		for range 8 {
			checkInverse(t, f, columns)
			place, size := rng.IntN(len(columns)), len(columns)
			if rng.IntN(2) == 0 {
				columns[place] = randomColumn(rng, size, heavy[place])
				solved := slices.Clone(columns[place])
				f.solveRight(solved)
				f.replace(place, solved)
				continue
			}
			columns, heavy = append(columns, make([]float64, size)), append(heavy, size)
			for k := range columns {
				columns[k] = append(columns[k], 0)
			}
			columns[place][size], columns[size][size] = 0.1, -1
			f.extend(size, []entry{{place, 0.1}})
		}
	}
}

func TestASingularMatrixHasNoFactors(t *testing.T) {
	for _, columns := range [][][]float64{{{1, 2}, {2, 4}}, {{1, 0}, {3, 0}}, {{1, 1}, {0, 0}}, {{1, 1, 0}, {0, 1, 1}, {1, 2, 1}}} {
		if _, ok := factored(t, columns); ok {
			t.Errorf("%v has factors", columns)
		}
	}
}
