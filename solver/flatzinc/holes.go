package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver"
)

// A learning search pays for each value removed, with an event and a reason. Most variables
// that flattening defines only feed sums and maxima, which never look between their bounds,
// so this file finds those whose holes need not be made.

// holeUse is how a variable's constraints treat the values missing between its bounds.
type holeUse uint8

// Each constraint adds one of these. Holes matter from readsHoles on, so also where they pass from one constraint to another.
const (
	makesHoles holeUse = 1
	readsHoles holeUse = 2
)

// holeUses returns the total for each root variable.
func (m *model) holeUses() []holeUse {
	uses := make([]holeUse, len(m.vars))
	var note func(v value, use holeUse)
	note = func(v value, use holeUse) {
		if v.kind&array != 0 && v.kind&intVar != 0 {
			for _, element := range m.list(v) {
				note(element, use)
			}
		} else if v.is(intVar) {
			uses[m.root(v.n)] = min(uses[m.root(v.n)]+use, readsHoles)
		}
	}
	for i := range m.constraints {
		if c := &m.constraints[i]; c.form != absorbed {
			for place, arg := range m.list(c.args) {
				note(arg, m.holeUseOf(c, place))
			}
		}
	}
	for x := range m.vars {
		if t := m.vars[x].meaning; t.op == equal || t.op == notEqual {
			uses[t.x] = readsHoles
		}
	}
	return uses
}

// holeUseOf says how a constraint treats one of its arguments.
func (m *model) holeUseOf(c *constraint, place int) holeUse {
	b, args := &builtins[c.builtin], m.list(c.args)
	switch {
	case b.linear != nil && b.linear.op >= lessEq:
		return 0
	case b.linear != nil && b.linear.op == equal && c.form == plain && c.level != solver.DomainConsistency:
		if len(args) == 2 || args[0].length == 2 {
			return makesHoles
		}
		return 0
	case b.function == &element && place == len(args)-1:
		return makesHoles
	case slices.Contains([]*function{&absolute, &product, &quotient, &larger, &smaller, &largest, &smallest}, b.function):
		return 0
	default:
		return readsHoles
	}
}

// boundsSuffice reports whether nothing would gain from the holes of a root variable.
func (b *builder) boundsSuffice(x int) bool {
	return b.holes != nil && b.vars[x].defined && b.holes[x] < readsHoles
}

// hasPlainResult reports whether a constraint is an element whose result needs only its bounds.
func (b *builder) hasPlainResult(c *constraint) bool {
	if builtins[c.builtin].function != &element {
		return false
	}
	_, result := element.split(b.list(c.args))
	return result.is(intVar) && b.boundsSuffice(b.root(result.n))
}
