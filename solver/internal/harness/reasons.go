package harness

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// checkReasons checks the reasons of the events from a position on. It is called long
// after some of them, which catches a reason that reads the domains of the present.
func (in *instance) checkReasons(from int) error {
	e := in.program.Engine
	for p := from; in.learning && p < e.TrailLength() && in.checks > 0; p++ {
		if who := e.CauseAt(p).Prop; who == engine.Decision || who == engine.Given {
			continue
		}
		in.checks--
		conclusions := []engine.Atom{e.AtomAt(p)}
		if x, v := conclusions[0].Bound(); conclusions[0].IsBound() && e.Position(engine.Ge(x, v-1)) == p {
			conclusions = append(conclusions, engine.Ge(x, v-1))
		}
		for _, a := range conclusions {
			reason := e.Explain(p, a)
			if err := in.checkNogood(reason, p, a.Not()); err != nil {
				return fmt.Errorf("the reason %v for %v: %w", reason, a, err)
			}
		}
	}
	return nil
}

// checkFailure checks the reason of a contradiction, and the nogood learnt from it.
func (in *instance) checkFailure() error {
	if !in.learning {
		return nil
	}
	e := in.program.Engine
	if err := cmp.Or(in.checkReasons(0), in.checkArgument(wording.Fact{}, e.TrailLength())); err != nil {
		return err
	}
	reason := e.ExplainConflict()
	if err := in.checkNogood(reason, e.TrailLength(), engine.True()); err != nil {
		return fmt.Errorf("the reason %v for a failure: %w", reason, err)
	}
	var nogood []engine.Atom
	for _, a := range e.Analyze().Clause {
		nogood = append(nogood, a.Not())
	}
	if err := in.checkNogood(nogood, e.TrailLength(), engine.True()); err != nil {
		return fmt.Errorf("the nogood %v: %w", nogood, err)
	}
	return nil
}

// checkNogood checks that the atoms were true before a position, and that no solution
// satisfies them all and one more.
func (in *instance) checkNogood(atoms []engine.Atom, before int, extra engine.Atom) error {
	e := in.program.Engine
	for _, a := range atoms {
		if !e.IsTrue(a) || e.Position(a) >= before {
			return fmt.Errorf("%v was not true", a)
		}
	}
	all := append(slices.Clone(atoms), extra)
	for _, values := range in.solutions {
		i := slices.IndexFunc(all, func(a engine.Atom) bool { return !a.Accepts(values[a.Var().Index()]) })
		if i < 0 {
			return fmt.Errorf("the solution %v (x0 first) contradicts it", values)
		}
		all[0], all[i] = all[i], all[0] // it is likely to rule out the next solution too
	}
	return nil
}
