package solver

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/extension"
)

// Relation is a set of pairs of integers, given by a table or by a test.
// Constraints may share one, in several problems too.
type Relation struct {
	pairs *extension.Relation
	test  fmt.Stringer
}

// NewRelation returns a table with no pair yet, whose pairs will lie in the two ranges.
// Its memory follows its pairs when the ranges are wide.
func NewRelation(first, second Range) (*Relation, error) {
	pairs, err := global.TruthTable(model.Range(first), model.Range(second))
	if err != nil {
		return nil, err
	}
	return &Relation{pairs: pairs}, nil
}

// NewPredicateRelation returns the relation of the pairs that pass a test, which prints as name.
// The test must give the same answer for the same pair; an error from it ends the propagation.
func NewPredicateRelation(name fmt.Stringer, test func(a, b int) (bool, error)) *Relation {
	if test == nil {
		test = func(int, int) (bool, error) { return false, errNoTest }
	}
	return &Relation{extension.NewPredicateRelation(test), testName(name)}
}

// Allow adds a pair to a table. The constraints already posted on it see the pair from
// their next propagation on, but the values that they have removed stay removed.
func (r *Relation) Allow(a, b int) error { return r.pairs.Add(a, b) }

// Holds reports whether a pair is in the relation.
func (r *Relation) Holds(a, b int) (bool, error) { return r.pairs.Holds(a, b) }

// Checks returns how many pairs the algorithms of arc consistency have looked up in it so far.
func (r *Relation) Checks() int64 { return r.pairs.Checks() }

// Test returns the name that the relation's test was given, or nil for a table.
func (r *Relation) Test() fmt.Stringer { return r.test }

// String returns the call that makes the relation in chocorepl's language, with all its pairs.
func (r *Relation) String() string { return r.StringWhile(nil) }

// StringWhile is String for a table that may be very large. It asks goOn before each pair,
// unless that is nil, and leaves the text unfinished once that says no.
func (r *Relation) StringWhile(goOn func() bool) string { return r.text(r.pairs.Size(), goOn) }

// Brief is String with only the first pairs of a long table, as a constraint prints it.
func (r *Relation) Brief() string { return r.text(model.ShownRows(r.pairs.Size()), nil) }

func (r *Relation) text(shown int, goOn func() bool) string {
	if r.test != nil {
		return fmt.Sprintf("makeBinTruthTest(%s)", r.test)
	}
	first, second := r.pairs.Ranges()
	text := fmt.Appendf(nil, "makeBinRelation(%d, %d, %d, %d, list(", first.Lo, first.Hi, second.Lo, second.Hi)
	written := 0
	for a, b := range r.pairs.Pairs() {
		if written > 0 {
			text = append(text, ", "...)
		}
		if written == shown || goOn != nil && !goOn() {
			text = fmt.Appendf(text, "... %d more", r.pairs.Size()-written)
			break
		}
		text = strconv.AppendInt(append(text, "tuple("...), int64(a), 10)
		text = append(strconv.AppendInt(append(text, ", "...), int64(b), 10), ')')
		written++
	}
	return string(append(text, "))"...))
}

// ArcAlgorithm is a way to keep a [BinaryConstraint] arc consistent. All remove the same
// values; [Relation.Checks] shows how they differ.
type ArcAlgorithm int

// The algorithms, whose values are their usual numbers.
const (
	AC3    ArcAlgorithm = 3    // looks for each support from scratch
	AC4    ArcAlgorithm = 4    // checks every pair once, then counts supports
	AC2001 ArcAlgorithm = 2001 // carries on from each value's last support
)

// BinaryConstraint says that (x, y) is in the relation if allowed, and else that it is not.
func BinaryConstraint(x, y Term, r *Relation, allowed bool, algorithm ArcAlgorithm) Constraint {
	var o operands
	first, second := o.term(x), o.term(y)
	if r == nil || r.pairs == nil {
		return o.checked(nil, errors.New("a relation is missing"))
	}
	if o.problem != nil && r.test == nil {
		o.problem.truthTables.add(r.pairs)
	}
	name := model.External{Stringer: r}
	return o.checked(global.Binary(first, second, name, r.pairs, allowed, extension.ArcAlgorithm(algorithm)))
}

// truthTables notices when a table that a problem uses has gained a pair. No domain has
// changed then, so nothing else would wake its constraints.
type truthTables struct {
	all       map[*extension.Relation]int // the additions that each had when it was first used
	additions int                         // to them all, as of the last propagation in this world
}

func (t *truthTables) add(r *extension.Relation) {
	if t.all == nil {
		t.all = map[*extension.Relation]int{}
	}
	if _, known := t.all[r]; !known {
		t.all[r] = r.Additions()
	}
}

// haveGrown reports whether a table has gained a pair since its first constraint was made.
func (t *truthTables) haveGrown() bool {
	for r, first := range t.all {
		if r.Additions() != first {
			return true
		}
	}
	return false
}

func (t *truthTables) wake(e *engine.Engine) {
	additions := 0
	for r := range t.all {
		additions += r.Additions()
	}
	if additions == t.additions {
		return
	}
	e.SetInt(&t.additions, additions)
	for id := range e.PropagatorCount() {
		e.Schedule(engine.PropID(id))
	}
}

// Table says that the terms are one of the tuples. With [ForwardChecking] it waits until
// one variable is left open; with [DomainConsistency] it runs compact-table.
// The tuples are copied, once for all the constraints of a problem that have the same ones.
func Table[T Term](terms []T, tuples [][]int, level Consistency) Constraint {
	var o operands
	nodes := termList(&o, terms)
	table, err := o.table(len(nodes), tuples)
	switch {
	case err != nil:
		return o.checked(nil, err)
	case level == ForwardChecking:
		return o.newConstraint(table.Checked(nodes, true))
	case level == DomainConsistency:
		return o.newConstraint(table.Supported(nodes))
	default:
		return o.checked(nil, errors.New("a table is either forward checked or domain consistent"))
	}
}

// ForbiddenTuples says that the terms are none of the tuples. It waits until one variable is left open.
func ForbiddenTuples[T Term](terms []T, tuples [][]int) Constraint {
	var o operands
	nodes := termList(&o, terms)
	table, err := o.table(len(nodes), tuples)
	if err != nil {
		return o.checked(nil, err)
	}
	return o.newConstraint(table.Checked(nodes, false))
}

func (o *operands) table(arity int, tuples [][]int) (*global.Table, error) {
	if o.problem == nil {
		return new(global.Tables).Of(arity, tuples)
	}
	return o.problem.tables.Of(arity, tuples)
}

// Predicate says that the values of the terms pass a test if allowed, and else that they
// fail it. It waits until one variable is left open. The test must give the same answer for
// the same values, and neither keep nor change them; an error from it ends the propagation.
// It prints as name, which [Constraint.Format] hands back.
func Predicate[T Term](terms []T, name fmt.Stringer, test func(values []int) (bool, error), allowed bool) Constraint {
	var o operands
	if test == nil {
		o.fail(errNoTest)
	}
	return o.newConstraint(global.Predicate(termList(&o, terms), model.External{Stringer: testName(name)}, test, allowed))
}

var errNoTest = errors.New("a test is missing")

type anonymousTest struct{}

func (anonymousTest) String() string { return "test" }

func testName(name fmt.Stringer) fmt.Stringer {
	if name == nil {
		return anonymousTest{}
	}
	return name
}
