// Package relaxation refutes constraints by adding them up. It serves package explain.
//
// "Five nurses may work four days each, and the week has 21 shifts" takes a learning search
// exponential time, and one line of arithmetic. So constraints are relaxed to linear
// inequalities, and the simplex method looks for a weighted sum of those that cannot hold
// (Farkas's lemma). The sum is checked in integers: rounding can only hide a refutation.
package relaxation

import (
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/linear"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Relaxation is the inequalities that follow from some constraints.
type Relaxation struct {
	columns  []model.Range // the bounds of each unknown
	rows     []row
	meanings []meaning // by column
	system   *linear.System

	// These serve one call of Refute.
	on, used map[int]bool // by owner
	alive    func(operations int) bool
}

// meaning is what a column stands for: a variable, or whether it has a value.
type meaning struct {
	x           *model.Var
	isIndicator bool
	value       int
}

// A row says that a sum is within some bounds, if its owner is chosen.
type row struct {
	terms  []linear.Cell
	bounds model.Range
	owner  int
}

// always owns the rows that hold whatever is chosen.
const always = -1

// maxSize bounds the coefficients and columns, and so the memory. Constraints beyond it are left out.
const maxSize = 1 << 20

// New relaxes constraints that are given and others that may be chosen, on a program's current domains.
func New(program *compile.Program, given, optional []model.Constraint) *Relaxation {
	l := newLinearizer(program)
	for _, c := range given {
		l.relax(c)
	}
	for i, c := range optional {
		l.owner = i
		l.relax(c)
	}
	cells := make([][]linear.Cell, len(l.rows))
	for i, row := range l.rows {
		cells[i] = row.terms
	}
	l.system = linear.NewSystem(cells, len(l.columns))
	for j, bounds := range l.columns {
		l.setBounds(j, bounds)
	}
	return &l.Relaxation
}

// Outcome is what Refute came to.
type Outcome uint8

// The outcomes.
const (
	Unfinished Outcome = iota // the budget ran out
	Refuted
	Satisfied  // the rows hold on some integers, though the constraints may not
	NoArgument // counting cannot refute them
)

// Refute looks for an argument against some of the optional constraints, given by index, and returns
// those that it uses. It gives up after about as many operations as its budget, or when alive,
// which it calls at each step, returns false.
func (r *Relaxation) Refute(chosen []int, budget int64, alive func(operations int) bool) (core []int, outcome Outcome) {
	if len(r.rows) == 0 {
		return nil, NoArgument
	}
	r.on, r.used = map[int]bool{always: true}, map[int]bool{}
	r.alive = func(operations int) bool {
		budget -= int64(operations)
		return alive(operations) && budget > 0
	}
	for _, i := range chosen {
		r.on[i] = true
	}
	r.system.BoundRows(func(i int) (lo, hi float64) {
		if row := r.rows[i]; r.on[row.owner] {
			return float64(row.bounds.Lo), float64(row.bounds.Hi)
		}
		return math.Inf(-1), math.Inf(1)
	})
	outcome = r.branch(0)
	if outcome != Refuted {
		return nil, outcome
	}
	return slices.DeleteFunc(slices.Clone(chosen), func(i int) bool { return !r.used[i] }), Refuted
}

// Values visits, after Satisfied, the variables that the rows mention, with values that satisfy the rows.
func (r *Relaxation) Values(visit func(x *model.Var, v int)) {
	for j, meaning := range r.meanings {
		switch v := int(math.Round(r.system.Value(j))); {
		case !meaning.isIndicator:
			visit(meaning.x, v)
		case v == 1:
			visit(meaning.x, meaning.value)
		}
	}
}

// blame checks an argument, and notes the owners of its rows.
func (r *Relaxation) blame(weights []int) Outcome {
	for i, row := range r.rows {
		if weights[i] != 0 && r.on[row.owner] {
			r.used[row.owner] = true
		} else {
			weights[i] = 0
		}
	}
	if !r.impossible(weights) {
		return NoArgument
	}
	return Refuted
}

// rounded scales weights to integers. The largest gets 24 bits, which leaves 38 for the rows.
func rounded(weights []float64) []int {
	largest := max(slices.Max(weights), -slices.Min(weights))
	whole := make([]int, len(weights))
	for i, w := range weights {
		whole[i] = int(math.Round(w / largest * (1 << 24)))
	}
	return whole
}

// impossible reports whether the weighted sum of the rows needs more than the columns can give.
// A positive weight takes a row's lower bound, and a negative one its upper bound.
func (r *Relaxation) impossible(weights []int) bool {
	shortfall, overflow := 0, false
	add := func(sum *int, a, b int) {
		product := arith.Mul(a, b)
		*sum = arith.Add(*sum, product)
		overflow = overflow || arith.Abs(product) >= arith.Huge || arith.Abs(*sum) >= arith.Huge
	}
	coeffs := make([]int, len(r.columns))
	for i, row := range r.rows {
		if weights[i] == 0 {
			continue
		}
		add(&shortfall, max(weights[i], 0), row.bounds.Lo)
		add(&shortfall, min(weights[i], 0), row.bounds.Hi)
		for _, t := range row.terms {
			add(&coeffs[t.Column], weights[i], t.Coeff)
		}
	}
	for j, bounds := range r.columns {
		add(&shortfall, -max(coeffs[j], 0), bounds.Hi)
		add(&shortfall, -min(coeffs[j], 0), bounds.Lo)
	}
	return shortfall > 0 && !overflow
}
