package harness

import (
	"fmt"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// checkRows checks that every solution satisfies the rows that the propagators give a linear relaxation.
func (in *instance) checkRows() error {
	e := in.program.Engine
	if len(in.solutions) == 0 || !e.Propagate() {
		return nil
	}
	for _, p := range e.Active() {
		rows := propagator.RowsOf(e, p)
		if s, separable := p.(propagator.Separable); separable {
			rows = append(rows, s.Violated(e, func(engine.Atom) float64 { return in.rng.Float64() * float64(in.rng.IntN(2)) })...)
		}
		for _, row := range rows {
			for _, values := range in.solutions {
				if !satisfies(values, row) {
					return fmt.Errorf("%v breaks the row %+v of %T", values, row, p)
				}
			}
		}
	}
	return nil
}

func satisfies(values []int, row propagator.Row) bool {
	holds := func(a engine.Atom) bool { return a.Accepts(values[a.Var().Index()]) }
	sum := 0
	for _, a := range row.Addends {
		switch {
		case a.X.Negated():
			sum -= a.Coeff * values[a.X.Index()]
		case a.X != engine.Zero:
			sum += a.Coeff * values[a.X.Index()]
		case holds(a.Fact):
			sum += a.Coeff
		}
	}
	return !holds(row.Guard) || sum == row.Total || sum < row.Total && !row.Equal
}
