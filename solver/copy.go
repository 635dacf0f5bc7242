package solver

// Copier returns a function that makes copies of p as its user stated it: the same variables in the
// same order, with their declared domains and direct changes, and nothing that propagation or a
// search did. Of p's constraints, a copy has those that the function is given.
// The function is valid until p's next Restore; the copies outlast that.
func (p *Problem) Copier() func(constraints ...Constraint) *Problem {
	s := p.statement()
	s.leftovers = nil
	return func(constraints ...Constraint) *Problem { return s.problem(constraints) }
}
