package linear

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// findOwnCuts asks the constraints that know cuts of their own.
func (r *Relaxation) findOwnCuts() {
	for _, s := range r.separables {
		for _, violated := range s.Violated(r.engine, r.howTrue) {
			sum, ok := row{total: violated.Total}, true
			for _, a := range violated.Addends {
				ok = ok && r.addFact(&sum, a.Coeff, a.Fact)
			}
			if ok {
				r.cutting.offer(r.measure(sum.terms, sum.total))
			}
		}
	}
}

// addFact adds to a sum a multiple of an atom's truth. It returns false if the columns cannot tell that.
func (r *Relaxation) addFact(sum *row, coeff int, a engine.Atom) bool {
	if r.engine.IsFalse(a) {
		return true
	}
	if a.Relation() == engine.NotEqual || r.engine.IsTrue(a) {
		sum.total -= coeff
		return r.addFact(sum, -coeff, a.Not())
	}
	t, known := r.truths[a]
	sum.total -= coeff * t.offset
	for _, x := range t.vars {
		j, isColumn := r.columnOf[x.Plain()]
		sum.terms, known = append(sum.terms, term{j, int(sign(x)) * coeff}), known && isColumn
	}
	return known
}

// howTrue returns the truth of an atom in the relaxation's solution, from 0 to 1.
func (r *Relaxation) howTrue(a engine.Atom) float64 {
	var sum row
	r.engine.Charge(1)
	if !r.addFact(&sum, 1, a) {
		return 0
	}
	value := -float64(sum.total)
	for _, t := range sum.terms {
		value += float64(t.coeff) * r.valueOf(t.column)
	}
	return value
}
