package model

// An Argument says in words why a constraint has no solution, given some evidence. It returns ""
// if it does not apply, and that is always safe.
type Argument func(e Evidence) string

// Evidence is what is known of the variables. To explain why one lost some values, it is
// supposed to take them.
type Evidence interface {
	// Values returns a set, never empty, with every value that a term can take.
	Values(t Term) ValueSet
	// Supposes reports whether a term or a constraint has the supposed variable.
	Supposes(n Node) bool
	// State notes that the words say a term to be in a set, so that tests can check them.
	State(t Term, values ValueSet)
	// Spend accounts for some steps of work, and reports whether they can be afforded.
	Spend(work int) bool
}
