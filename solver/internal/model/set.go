package model

// SetVar is a set of integers: one 0/1 variable for each that it may contain.
// So set constraints are clauses, and get their reasons from those.
type SetVar struct {
	Name    string
	Index   int // among the set variables of its problem, in order of creation
	Lo, Hi  int
	Members []*Var // Members[i] is 1 if Lo + i is in the set
}

// Form implements Node.
func (s *SetVar) Form() Form { return Form{Kind: Leaf, Name: s.Name} }

// Member returns the 0/1 term that says whether v is in the set.
func (s *SetVar) Member(v int) Term {
	if v < s.Lo || v > s.Hi {
		return Const(0)
	}
	return s.Members[v-s.Lo]
}

func (s *SetVar) has(v int) Constraint   { return &Comparison{Equal, s.Member(v), Const(1)} }
func (s *SetVar) lacks(v int) Constraint { return &Comparison{Equal, s.Member(v), Const(0)} }

// forEach returns one constraint for each value that any of the sets may contain.
func forEach(part func(v int) Constraint, sets ...*SetVar) []Constraint {
	var parts []Constraint
	seen := map[int]bool{}
	for _, s := range sets {
		for v := s.Lo; v <= s.Hi; v++ {
			if !seen[v] {
				seen[v] = true
				parts = append(parts, part(v))
			}
		}
	}
	return parts
}

// MemberOf says that s contains the value of x.
func MemberOf(s *SetVar, x Term) Constraint {
	written := Call("memberOf", s, x)
	if v, ok := x.(Const); ok {
		return &Decomposition{written, s.has(int(v))}
	}
	parts := forEach(func(v int) Constraint { return Or(&Comparison{NotEqual, x, Const(v)}, s.has(v)) }, s)
	parts = append(parts, &Comparison{GreaterEq, x, Const(s.Lo)}, &Comparison{LessEq, x, Const(s.Hi)})
	return &Decomposition{written, And(parts...)}
}

// NotMemberOf says that s does not contain the value of x.
func NotMemberOf(s *SetVar, x Term) Constraint {
	written := Call("notMemberOf", s, x)
	if v, ok := x.(Const); ok {
		return &Decomposition{written, s.lacks(int(v))}
	}
	parts := forEach(func(v int) Constraint { return Or(&Comparison{NotEqual, x, Const(v)}, s.lacks(v)) }, s)
	return &Decomposition{written, And(parts...)}
}

// Subset says that b contains each value of a.
func Subset(a, b *SetVar) Constraint {
	parts := forEach(func(v int) Constraint { return Or(a.lacks(v), b.has(v)) }, a)
	return &Decomposition{Call("subset", a, b), And(parts...)}
}

// Disjoint says that a and b have no value in common.
func Disjoint(a, b *SetVar) Constraint {
	parts := forEach(func(v int) Constraint { return Or(a.lacks(v), b.lacks(v)) }, a)
	return &Decomposition{Call("disjoint", a, b), And(parts...)}
}

// Overlap says that a and b have a value in common.
func Overlap(a, b *SetVar) Constraint {
	parts := forEach(func(v int) Constraint { return And(a.has(v), b.has(v)) }, a)
	return &Decomposition{Call("overlap", a, b), Or(parts...)}
}

// Union says that c is the union of a and b.
func Union(a, b, c *SetVar) Constraint {
	parts := forEach(func(v int) Constraint { return &Equivalence{c.has(v), Or(a.has(v), b.has(v))} }, a, b, c)
	return &Decomposition{Call("setUnion", a, b, c), And(parts...)}
}

// Intersection says that c is the intersection of a and b.
func Intersection(a, b, c *SetVar) Constraint {
	parts := forEach(func(v int) Constraint { return &Equivalence{c.has(v), And(a.has(v), b.has(v))} }, a, c)
	return &Decomposition{Call("setIntersection", a, b, c), And(parts...)}
}

// Cardinality says that s has n values.
func Cardinality(s *SetVar, n Term) Constraint {
	return &Decomposition{Call("setCard", s, n), &Comparison{Equal, &Count{Of: forEach(s.has, s)}, n}}
}
