package engine

import (
	"fmt"
	"math"
)

// Limit bounds the absolute value of anything in a domain.
const Limit = math.MaxInt32 - 1

// Var is an integer variable or, when odd, the negation of one. Since the maximum of x
// is minus the minimum of -x, code written for lower bounds serves upper bounds too.
// A negation stands only for bounds: calls that name single values (Contains, Next, Fix,
// Remove, Eq, Ne) take the variable itself.
type Var int32

// Zero is the variable that every engine has, fixed to 0.
const Zero Var = 0

// Neg returns -x.
func (x Var) Neg() Var { return x ^ 1 }

// Negated reports whether x is the negation of a variable.
func (x Var) Negated() bool { return x&1 != 0 }

// Plain returns the variable behind x, without its sign.
func (x Var) Plain() Var { return x &^ 1 }

// Index numbers the variables from 0, for use in tables. x and -x share theirs.
func (x Var) Index() int { return int(x >> 1) }

// VarAt returns the variable with the given index.
func VarAt(index int) Var { return Var(index << 1) }

// Atom is an elementary statement about one variable.
type Atom struct {
	// key is x for x ≥ value, so x ≤ v is held as -x ≥ -v. With valueFlag it is
	// x for x = value, and -x for x ≠ value.
	key   int32
	value int32
}

const valueFlag = math.MinInt32

// True returns an atom that always holds.
func True() Atom { return Atom{} }

// False returns an atom that never holds.
func False() Atom { return Atom{key: 1, value: 1} }

// Ge returns the atom x ≥ v.
func Ge(x Var, v int) Atom { return Atom{int32(x), int32(min(max(v, -Limit), Limit+1))} }

// Le returns the atom x ≤ v.
func Le(x Var, v int) Atom { return Ge(x.Neg(), -v) }

// Eq returns the atom x = v.
func Eq(x Var, v int) Atom {
	if v < -Limit || v > Limit {
		return False()
	}
	return Atom{int32(x) | valueFlag, int32(v)}
}

// Ne returns the atom x ≠ v.
func Ne(x Var, v int) Atom { return Eq(x, v).Not() }

// Not returns the opposite of a.
func (a Atom) Not() Atom {
	if a.key < 0 {
		return Atom{a.key ^ 1, a.value}
	}
	return Atom{a.key ^ 1, 1 - a.value}
}

// Relation is the comparison that an atom makes.
type Relation uint8

// The four relations.
const (
	AtLeast Relation = iota
	AtMost
	Equal
	NotEqual
)

// Relation returns the comparison between a.Var() and a.Value().
func (a Atom) Relation() Relation { return Relation(a.key&1 | a.key>>31&2) }

// IsBound reports whether a is x ≥ v or x ≤ v.
func (a Atom) IsBound() bool { return a.key >= 0 }

// Var returns the variable that a is about, never a negation.
func (a Atom) Var() Var { return Var(a.key & (math.MaxInt32 - 1)) }

// Value returns the constant that a.Var() is compared with.
func (a Atom) Value() int {
	if a.Relation() == AtMost {
		return -int(a.value)
	}
	return int(a.value)
}

// Bound reads a bound atom as x ≥ v, where x is a negation for an upper bound.
func (a Atom) Bound() (x Var, v int) { return Var(a.key), int(a.value) }

// Accepts reports whether a holds when its variable takes the value v.
func (a Atom) Accepts(v int) bool {
	switch a.Relation() {
	case AtLeast:
		return v >= int(a.value)
	case AtMost:
		return -v >= int(a.value)
	case Equal:
		return v == int(a.value)
	default:
		return v != int(a.value)
	}
}

// String returns the relation's symbol in the language.
func (r Relation) String() string { return [...]string{">=", "<=", "==", "!=="}[r] }

// String prints the atom with the variable's number, for test failures.
func (a Atom) String() string {
	return fmt.Sprintf("x%d %s %d", a.Var().Index(), a.Relation(), a.Value())
}

// IsTrue reports whether every value left in the domain satisfies a.
func (e *Engine) IsTrue(a Atom) bool {
	if a.key >= 0 {
		return e.bounds[a.key] >= a.value
	}
	return e.valueHolds(a)
}

// IsFalse reports whether no value left in the domain satisfies a.
func (e *Engine) IsFalse(a Atom) bool {
	if a.key >= 0 {
		return e.bounds[a.key^1] > -a.value
	}
	return e.valueFails(a)
}

func (e *Engine) valueHolds(a Atom) bool {
	if a.key&1 == 0 {
		return e.fixedTo(a.Var(), a.value)
	}
	return !e.mayContain(a.Var(), int(a.value)) || e.wideHole(a.Var(), int(a.value))
}

func (e *Engine) valueFails(a Atom) bool {
	if a.key&1 != 0 {
		return e.fixedTo(a.Var(), a.value)
	}
	return !e.mayContain(a.Var(), int(a.value)) || e.wideHole(a.Var(), int(a.value))
}

func (e *Engine) fixedTo(x Var, v int32) bool { return e.bounds[x] == v && e.bounds[x+1] == -v }

// Canonical returns the usual way to write a: True or False if the declared domain
// decides it, and a bound where x = v or x ≠ v is about the first or last declared value.
func (e *Engine) Canonical(a Atom) Atom {
	x, v := a.Var(), a.Value()
	lo, hi := e.Declared(x)
	if a.IsBound() || v < lo || v > hi || lo == hi {
		if a.Accepts(lo) != a.Accepts(hi) {
			return a
		}
		if a.Accepts(lo) {
			return True()
		}
		return False()
	}
	var equal Atom
	switch {
	case v == lo:
		equal = Le(x, v)
	case v == hi:
		equal = Ge(x, v)
	case e.declaredHole(x, v):
		equal = False()
	default:
		return a
	}
	if a.Relation() == NotEqual {
		return equal.Not()
	}
	return equal
}
