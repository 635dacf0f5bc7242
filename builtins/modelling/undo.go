package modelling

import (
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

var UndoTopic = eval.Topic{
	Name: "undoing",
	Doc:  "Taking changes back. At the prompt, a form that fails leaves every problem as it was.",
	Builtins: []eval.Builtin{{
		Name:       "undo",
		Signatures: []string{"() : boolean"},
		Doc:        "Takes back the last form that changed a problem, and tells whether there was one. Globals and methods stay.",
		Example:    host.ExamplePair + "setVal(x, 2)\nundo()\nx",
		Fn:         undo,
	}, {
		Name:       "retract",
		Signatures: []string{"(pb:Problem, c:AbstractConstraint) : void", "(pb:Problem, constraints:list[AbstractConstraint]) : void"},
		Doc:        "Removes a posted constraint, or each of a list, and gives back the values that it took. The problem first leaves any solution.",
		Example:    host.ExamplePair + "c := x < y\n(post(pb, c), propagate(pb), retract(pb, c), x)",
		Fn:         retract,
	}},
}

func undo(c *call) (any, error) {
	s := session.Of(c.Interp)
	form, err := s.Undo()
	switch {
	case err != nil || !s.Interactive():
		return form != "", err
	case form == "":
		return false, c.Print("nothing to undo\n")
	}
	line, _, more := strings.Cut(form, "\n")
	if more {
		line += " ..."
	}
	return true, c.Printf("took back %s\n", view.Printable(line))
}

func retract(c *call) (any, error) {
	pb := host.ProblemArg(c, 0)
	var constraints []solver.Constraint
	if host.ConstraintClass.Contains(c.Args[1]) {
		constraints = append(constraints, host.ConstraintOf(c.Args[1]).Constraint)
	} else {
		constraints = host.ConstraintsArg(c, 1)
	}
	for _, k := range constraints {
		k, err := pb.Posted(k)
		if err == nil {
			err = pb.Work(func() error { return pb.Retract(c.Context(), k) })
		}
		if err != nil {
			return nil, err
		}
	}
	return eval.Void(nil)
}
