// Package checks has the builtins with which an assignment declares its checks, and gets a student's
// answer to one. Package repl/course/mark judges it. It serves the chocorepl program and is not a stable API.
package checks

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

type call = eval.Call

// A Kind is what a check expects of its form.
type Kind string

// The kinds of check.
const (
	Model    Kind = "model"
	Value    Kind = "value"
	Solution Kind = "solution"
	Minimum  Kind = "minimum"
	Maximum  Kind = "maximum"
	Optimum  Kind = "optimum" // one of those two; the assignment does not say which
	Effort   Kind = "effort"
)

// A Question is all that a student's session learns of a check.
type Question struct {
	Kind       Kind
	Form       string
	Backtracks int // after which a search is stopped
}

// A Check is a question, with the teacher's answer.
type Check struct {
	Question
	Title  string
	Points float64
	Hidden bool // from students

	Model *portable.Model // of a Model or a Solution
	Value string          // as an Answer has it
	Best  int
}

var checkClass = value.NewClass("Check", value.ObjectClass)

// Class makes a Check a value.
func (*Check) Class() *value.Class { return checkClass }
func (k *Check) String() string    { return fmt.Sprintf("<check %s>", value.Quote(k.Title)) }

type declared []*Check

// Declared lists the checks that a session has declared, in order.
func Declared(in *eval.Interp) []*Check { return *eval.State[declared](in) }

func signature(last string) []string {
	return []string{"(title:string, points:(integer U float), form:string, " + last + ") : Check"}
}

// Topic declares checks.
var Topic = eval.Topic{
	Name:    "marking",
	Doc:     "The checks of an assignment, for chocorepl mark and :check. Each has a form, as a string, to run in the student's session.",
	Classes: []*value.Class{checkClass},
	Builtins: []eval.Builtin{{
		Name: "checkModel", Signatures: signature("vars:any"), Fn: declaring(Model, setModel),
		Doc:     "Passes if the form gives variables whose solutions are exactly those of vars. Both may be nested lists of terms and set variables.",
		Example: host.ExamplePair + `(post(pb, x < y, "in order"), checkModel("A rising pair", 2, "pair()", list(x, y)))`,
	}, {
		Name: "checkSolution", Signatures: signature("vars:any"), Fn: declaring(Solution, setModel),
		Doc:     "Passes if the form gives values that vars can take in a solution.",
		Example: host.ExamplePair + `(post(pb, x < y), checkSolution("One such pair", 1, "answer", list(x, y)))`,
	}, {
		Name: "checkValue", Signatures: signature("value:any"), Fn: declaring(Value, setValue),
		Doc:     "Passes if the form gives that value: a number, a string, a boolean, or collections of them.",
		Example: `checkValue("The count for eight", 1, "answer", 92)`,
	}, {
		Name: "checkOptimum", Signatures: signature("best:integer"), Fn: declaring(Optimum, setOptimum),
		Doc:     "Passes if the form gives a term whose least value in a solution is best, or whose greatest is. checkMinimum and checkMaximum say which.",
		Example: `checkOptimum("The best plan", 3, "objective()", 55)`,
	}, {
		Name: "checkMinimum", Signatures: signature("best:integer"), Fn: declaring(Minimum, setBest),
		Doc:     "Passes if the form gives a term whose least value in a solution is best.",
		Example: `checkMinimum("The shortest schedule", 3, "makespan()", 55)`,
	}, {
		Name: "checkMaximum", Signatures: signature("best:integer"), Fn: declaring(Maximum, setBest),
		Doc:     "Passes if the form gives a term whose greatest value in a solution is best.",
		Example: `checkMaximum("The best load", 3, "profit()", 31)`,
	}, {
		Name: "checkEffort", Signatures: signature("backtracks:integer"), Fn: declaring(Effort, setBacktracks),
		Doc:     "Passes if the form gives an attached solver, or a problem for its last search, that finishes within so many backtracks.",
		Example: `checkEffort("A good heuristic", 2, "strategy(30)", 100)`,
	}, {
		Name: "hideCheck", Signatures: []string{"(check:Check) : Check"},
		Doc:     "Keeps a check from students: it counts in the marks, but :check does not run it.",
		Example: `hideCheck(checkValue("The count for nine", 1, "solutions(9)", 352))`,
		Fn: func(c *call) (any, error) {
			c.Args[0].(*Check).Hidden = true
			return c.Args[0], nil
		},
	}},
}

// mostPoints keeps the sums of marks exact enough to print.
const mostPoints = 1_000_000

func declaring(kind Kind, expect func(*call, *Check) error) func(*call) (any, error) {
	return func(c *call) (any, error) {
		all := eval.State[declared](c.Interp)
		k := &Check{Question: Question{Kind: kind, Form: c.Str(2)}, Title: c.Str(0), Points: value.Float(c.Args[1])}
		switch {
		case strings.TrimSpace(k.Title) == "":
			return nil, errors.New("a check needs a title")
		case slices.ContainsFunc(*all, func(other *Check) bool { return other.Title == k.Title }):
			return nil, fmt.Errorf("there is a check called %s already", value.Quote(k.Title))
		case k.Points < 0 || k.Points > mostPoints || math.IsNaN(k.Points):
			return nil, fmt.Errorf("the points of a check must be from 0 to %d, not %s", mostPoints, value.Brief(c.Args[1]))
		}
		if _, err := parse(c.Interp, k.Form); err != nil {
			return nil, fmt.Errorf("the form %s cannot be read: %s", value.Brief(k.Form), syntaxMessage(err))
		}
		if err := expect(c, k); err != nil {
			return nil, err
		}
		*all = append(*all, k)
		return k, nil
	}
}

// FormSource names the form of a check in the position of an error.
const FormSource = "check"

func parse(in *eval.Interp, text string) (forms []syntax.Form, err error) {
	parser := syntax.NewParser(syntax.NewFile(FormSource, 1, text), in.Vocabulary)
	for {
		form, err := parser.Next()
		switch {
		case errors.Is(err, io.EOF) && len(forms) == 0:
			return nil, errors.New("it is empty")
		case errors.Is(err, io.EOF):
			return forms, nil
		case err != nil:
			return nil, err
		}
		forms = append(forms, form)
	}
}

func syntaxMessage(err error) string {
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return fault.Message
	}
	return err.Error()
}

func setModel(c *call, k *Check) (err error) {
	k.Model, err = portable.Capture(c.Interp, c.Args[3])
	if _, located := errors.AsType[*eval.Error](err); err != nil && !located {
		return fmt.Errorf("the last argument must give the variables of a model: %w", err)
	}
	return err
}

func setValue(c *call, k *Check) (err error) {
	k.Value, err = plainText(c.Args[3])
	return err
}

func setBest(c *call, k *Check) error {
	k.Best = c.Int(3)
	return nil
}

// setOptimum takes the direction from the assignment's own searches, if they found that value in just one.
func setOptimum(c *call, k *Check) error {
	found := map[solver.Goal]bool{}
	for _, pb := range host.RegistryOf(c.Interp).Listed() {
		search, searched := pb.Searches.Last.(*solving.Algorithm)
		if searched && search.Optimizes() && search.Stats().Solutions > 0 && search.Stats().Best == c.Int(3) {
			found[search.Goal()] = true
		}
	}
	switch {
	case found[solver.Minimize] && !found[solver.Maximize]:
		k.Kind = Minimum
	case found[solver.Maximize] && !found[solver.Minimize]:
		k.Kind = Maximum
	}
	return setBest(c, k)
}

func setBacktracks(c *call, k *Check) (err error) {
	k.Backtracks, err = host.CountArg(c, 3, "a number of backtracks")
	return err
}
