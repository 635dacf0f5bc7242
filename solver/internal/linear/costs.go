package linear

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// Addend is a multiple of a variable or of a fact.
type Addend = propagator.Addend

// Sum is a constant plus addends whose coefficients are positive.
type Sum struct {
	Addends  []Addend
	Constant int
}

// normal returns an addend with a positive coefficient, and the constant that makes it equal to a.
func normal(a Addend) (positive Addend, constant int) {
	switch {
	case a.Coeff >= 0:
		return a, 0
	case a.X != engine.Zero:
		return Addend{Coeff: -a.Coeff, X: a.X.Neg()}, 0
	default:
		return Addend{Coeff: -a.Coeff, Fact: a.Fact.Not()}, a.Coeff
	}
}

// width returns the distance between the largest and the smallest value of an addend.
func width(e *engine.Engine, a Addend) int {
	if a.X == engine.Zero {
		return arith.Abs(a.Coeff)
	}
	return arith.Mul(arith.Abs(a.Coeff), e.Max(a.X)-e.Min(a.X))
}

// maxCost keeps any sum over the costs far from overflow.
const maxCost = 1 << 50

// Costs returns a sum that the objective is never below. It replaces a variable by the sum
// that defines it for as long as there is one, so at worst the sum is the objective itself.
func Costs(e *engine.Engine, objective engine.Var) Sum {
	whole := Sum{Addends: []Addend{{Coeff: 1, X: objective}}}
	rows, rowsOf := definitions(e)
	var costs Sum
	magnitude := 0
	for pending := slices.Clone(whole.Addends); len(pending) > 0; {
		a := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		candidates := slices.DeleteFunc(rowsOf[a.X], func(i int) bool { return rows[i].Addends == nil })
		delete(rowsOf, a.X)
		if len(candidates) != 1 || a.X != objective && !isTotal(e, a.X, rows[candidates[0]]) {
			costs.Addends = append(costs.Addends, a)
			continue
		}
		definition := solveFor(a.X, rows[candidates[0]])
		rows[candidates[0]].Addends = nil
		costs.Constant += a.Coeff * definition.Constant
		magnitude = arith.Add(magnitude, arith.Mul(a.Coeff, arith.Abs(definition.Constant)))
		for _, part := range definition.Addends {
			part.Coeff = arith.Mul(part.Coeff, a.Coeff)
			magnitude = arith.Add(magnitude, arith.Mul(part.Coeff, max(1, e.Max(part.X), -e.Min(part.X))))
			pending = append(pending, part)
		}
		if magnitude > maxCost {
			return whole
		}
	}
	costs.Addends = mergeCosts(costs.Addends)
	return costs
}

// mergeCosts adds up the multiples of each variable, and drops those that come to nothing.
func mergeCosts(addends []Addend) (merged []Addend) {
	place := map[engine.Var]int{}
	for _, a := range slices.Backward(addends) {
		if a.X.Negated() {
			a = Addend{Coeff: -a.Coeff, X: a.X.Plain()}
		}
		if i, known := place[a.X]; known && a.X != engine.Zero {
			merged[i].Coeff += a.Coeff
		} else {
			place[a.X], merged = len(merged), append(merged, a)
		}
	}
	for i := range merged {
		merged[i], _ = normal(merged[i])
	}
	return slices.DeleteFunc(merged, func(a Addend) bool { return a.Coeff == 0 })
}

// definitions returns the rows that always hold, and for each variable or negation those that
// put a sum below it. A Boolean is never read as a sum.
func definitions(e *engine.Engine) (rows []propagator.Row, rowsOf map[engine.Var][]int) {
	rowsOf = map[engine.Var][]int{}
	for _, p := range e.Active() {
		l, isLinear := p.(propagator.Linear)
		if !isLinear {
			continue
		}
		row := l.Row()
		if row.Guard != engine.True() {
			continue
		}
		for _, a := range row.Addends {
			a, _ = normal(a)
			if a.Coeff != 1 || a.X == engine.Zero || width(e, a) < 2 {
				continue
			}
			rowsOf[a.X.Neg()] = append(rowsOf[a.X.Neg()], len(rows))
			if row.Equal {
				rowsOf[a.X] = append(rowsOf[a.X], len(rows))
			}
		}
		rows = append(rows, row)
	}
	return rows, rowsOf
}

// isTotal reports whether x is at least as wide as any other part of a row, as a total is.
func isTotal(e *engine.Engine, x engine.Var, row propagator.Row) bool {
	return !slices.ContainsFunc(row.Addends, func(a Addend) bool { return width(e, a) > e.Max(x)-e.Min(x) })
}

// solveFor returns the sum that a row puts below x, whose coefficient in it is 1 or -1.
func solveFor(x engine.Var, row propagator.Row) Sum {
	at := slices.IndexFunc(row.Addends, func(a Addend) bool { return a.X.Plain() == x.Plain() })
	sign := 1
	if own, _ := normal(row.Addends[at]); own.X == x {
		sign = -1
	}
	sum := Sum{Constant: -sign * row.Total}
	for i, a := range row.Addends {
		if i != at {
			a.Coeff *= sign
			positive, constant := normal(a)
			sum.Addends, sum.Constant = append(sum.Addends, positive), sum.Constant+constant
		}
	}
	return sum
}

// Boolean returns a new variable that is 1 exactly when an atom is true.
func Boolean(e *engine.Engine, a engine.Atom) engine.Var {
	b := e.NewVar(0, 1)
	e.PostClause(engine.Le(b, 0), a)
	e.PostClause(engine.Ge(b, 1), a.Not())
	return b
}
