package modelling

import (
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

func testConstraint(c *call) (any, error) {
	o, own := c.Args[0].(*value.Object)
	if !own {
		return nil, fmt.Errorf("%s is builtin; testConstraint is for a constraint of a class of your own", value.Brief(c.Args[0]))
	}
	if host.OwnMethod(c.Interp, o, "testIfSatisfied", "testIfTrue") == nil {
		return nil, fmt.Errorf("there is nothing to compare its propagation with; define testIfSatisfied(c:%s)", o.Class)
	}
	k := host.ConstraintOf(o)
	if k.Err() != nil {
		return nil, k.Err()
	}
	var audit solver.Audit
	err := host.ProblemOf(k).Experiment(func() (err error) {
		audit, err = host.PropagatorOf(o).Audit(c.Context())
		return err
	})
	if err != nil {
		return nil, err
	}
	return audit.Flaw == nil, c.Show(view.Note(k.String() + auditInWords(audit)))
}

func auditInWords(a solver.Audit) string {
	facts := func(list []solver.Constraint, between string) string {
		return strings.Join(host.Map(list, solver.Constraint.String), between)
	}
	when := "when it is first woken"
	if len(a.Steps) > 0 {
		when = "after " + facts(a.Steps, ", then ")
	}
	scope := "all"
	if !a.Exhaustive {
		scope = "a sample of"
	}
	switch {
	case a.Flaw == nil:
		return fmt.Sprintf(" agrees with its testIfSatisfied on %s %s, with %s.", scope, host.Counted(a.Tried, "assignment"), host.Counted(a.Solutions, "solution"))
	case a.Lost:
		return fmt.Sprintf(" loses the solution %s. Its propagation rules that out %s.", facts(a.Flaw, ", "), when)
	default:
		return fmt.Sprintf(" accepts %s, which fails its testIfSatisfied. It raises no contradiction %s.", facts(a.Flaw, ", "), when)
	}
}
