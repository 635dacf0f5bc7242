package modelling

import (
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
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
		Signatures: []string{"(pb:Problem, c:(AbstractConstraint U string)) : void", "(pb:Problem, constraints:list[AbstractConstraint U string]) : void"},
		Doc:        "Removes a posted constraint, all those under a name, or each of a list, and gives back the values that it took. The problem first leaves any solution.",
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
	pb, items := host.ProblemArg(c, 0), c.Args[1:]
	if list, many := c.Args[1].(*value.List); many {
		items = list.Items
	}
	constraints := make([]solver.Constraint, len(items))
	for i, item := range items {
		var err error
		constraints[i], err = constraintOrGroup(pb, item)
		if err != nil {
			return nil, err
		}
	}
	posted, err := pb.PostedAll(c.Context(), constraints)
	if err != nil || len(posted) == 0 {
		return eval.Void(err)
	}
	return eval.Void(pb.Work(func() error { return pb.RetractAll(c.Context(), posted) }))
}

// constraintOrGroup returns a constraint, or all that is posted under a name.
func constraintOrGroup(pb *host.Problem, v any) (solver.Constraint, error) {
	name, named := v.(string)
	if !named {
		return host.ConstraintOf(v).Use(), nil
	}
	if group, found := pb.Named(name); found {
		return group, nil
	}
	var names []string
	for _, options := range pb.Posts() {
		names = append(names, options.Name)
	}
	err := fmt.Errorf("nothing is posted under the name %s in %s", value.Brief(name), pb.Name())
	if near := eval.Nearest(name, names); near != "" {
		err = fmt.Errorf("%w; did you mean %s?", err, value.Brief(near))
	}
	return solver.Constraint{}, err
}
