package global

import (
	"encoding/binary"
	"fmt"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/extension"
)

// Table is a set of tuples of one length, which constraints may share.
type Table struct {
	tuples  *extension.Tuples
	written model.Matrix
}

// Tables makes tables, and gives the same one for the same tuples, so that it is copied
// and indexed only once. The zero value is ready.
type Tables struct {
	known map[string]*Table
	key   []byte
}

// Of returns the table of some tuples, each with a value for each of arity terms.
func (ts *Tables) Of(arity int, tuples [][]int) (*Table, error) {
	ts.key = binary.AppendVarint(binary.AppendVarint(ts.key[:0], int64(arity)), int64(len(tuples)))
	for i, tuple := range tuples {
		if len(tuple) != arity {
			return nil, fmt.Errorf("tuple %d has %d values for %d variables", i+1, len(tuple), arity)
		}
		for _, v := range tuple {
			ts.key = binary.AppendVarint(ts.key, int64(v))
		}
	}
	if t, ok := ts.known[string(ts.key)]; ok {
		return t, nil
	}
	t := &Table{tuples: extension.NewTuples(arity, tuples)}
	t.written = make(model.Matrix, t.tuples.Len())
	for i := range t.written {
		t.written[i] = t.tuples.Row(i)
	}
	if ts.known == nil {
		ts.known = map[string]*Table{}
	}
	ts.known[string(ts.key)] = t
	return t, nil
}

// maxSpeltCells keeps the parts of a table, of which each constraint has its own, within a few megabytes.
const maxSpeltCells = 10_000

// Supported says that the terms are one of the tuples, and keeps only values that allow it.
func (t *Table) Supported(terms []model.Term) model.Constraint {
	c := &model.Global{
		Written:      model.Call("feasTupleConstraint", model.Terms(terms), t.written, model.Quoted("domain")),
		Terms:        terms,
		Test:         t.tuples.Contains,
		Violation:    t.wrongValues,
		Post:         func(b model.Builder, vars []engine.Var) { b.Post(extension.NewTable(vars, t.tuples)) },
		PostOpposite: t.forwardChecking(false),
		Arguments:    func() []model.Argument { return []model.Argument{t.noRowLeft(terms)} },
		Gloss:        "no row that has it is left",
	}
	if len(terms)*len(t.written) <= maxSpeltCells {
		c.Parts = func() model.Constraint { return someRow(terms, t.written) }
	}
	return c
}

// Checked says that the terms are one of the tuples if allowed, and else none of them. It is forward checked.
func (t *Table) Checked(terms []model.Term, allowed bool) model.Constraint {
	name, violation, argument := "feasTupleConstraint", t.wrongValues, (*Table).noRowLeft
	if !allowed {
		name, violation, argument = "inFeasTupleConstraint", nil, (*Table).onlyForbidden
	}
	return &model.Global{
		Written:      model.Call(name, model.Terms(terms), t.written),
		Terms:        terms,
		Test:         func(values []int) bool { return t.tuples.Contains(values) == allowed },
		Violation:    violation,
		Post:         t.forwardChecking(allowed),
		PostOpposite: t.forwardChecking(!allowed),
		Arguments:    func() []model.Argument { return []model.Argument{argument(t, terms)} },
	}
}

func (t *Table) forwardChecking(allowed bool) func(model.Builder, []engine.Var) {
	return func(b model.Builder, vars []engine.Var) { b.Post(extension.NewForwardTable(vars, t.tuples, allowed)) }
}
