package linear

type entry struct {
	index int
	coeff float64
}

// sparse is a vector that knows where it may not be 0.
type sparse struct {
	values []float64
	used   []bool
	where  []int
}

func newSparse(n int) sparse { return sparse{values: make([]float64, n), used: make([]bool, n)} }

func (v *sparse) add(i int, amount float64) {
	if !v.used[i] {
		v.used[i], v.where = true, append(v.where, i)
	}
	v.values[i] += amount
}

func (v *sparse) clear() {
	for _, i := range v.where {
		v.values[i], v.used[i] = 0, false
	}
	v.where = v.where[:0]
}
