package inspect

import (
	"fmt"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

func violated(c *call) (any, error) {
	pb := host.ProblemArg(c, 0)
	a := assignment{solver.Assignment{Ints: map[*solver.IntVar]int{}, Sets: map[*solver.SetVar][]int{}}, pb}
	if err := a.add(c.Args[1], c.Args[2], 0); err != nil {
		return nil, err
	}
	var broken []solver.Constraint
	err := pb.Experiment(func() (err error) {
		broken, err = pb.Violated(c.Context(), a.Assignment)
		return err
	})
	if err != nil {
		return nil, err
	}
	return captioned(c, broken, func() eval.Display {
		if len(broken) == 0 {
			return view.Note("These values break no constraint.")
		}
		heading := view.Note("These values break " + host.Counted(len(broken), "constraint") + ".")
		return view.Stack{heading, constraintTable(pb, broken)}
	}), nil
}

// An assignment is being read from two lists of the same shape.
type assignment struct {
	solver.Assignment
	problem *host.Problem
}

// maxNesting stops at a list that contains itself.
const maxNesting = 100

func (a assignment) add(vars, values any, depth int) error {
	if x, isVariable := vars.(host.Variable); isVariable {
		return a.addVariable(x, values)
	}
	_, isList := vars.(*value.List)
	_, matches := values.(*value.List)
	switch {
	case !isList || depth > maxNesting:
		return fmt.Errorf("%s is not a variable", value.Brief(vars))
	case !matches:
		return fmt.Errorf("the variables %s need a list of values, not %s", value.Brief(vars), value.Brief(values))
	}
	xs, vs := eval.Slice[any](vars), eval.Slice[any](values)
	if len(xs) != len(vs) {
		return fmt.Errorf("there must be one value for each variable, not %d for %d", len(vs), len(xs))
	}
	for i, x := range xs {
		if err := a.add(x, vs[i], depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (a assignment) addVariable(x host.Variable, v any) error {
	if err := x.Err(); err != nil {
		return err
	}
	if x.Problem() != a.problem.Problem {
		return fmt.Errorf("%s is not a variable of %s", x.Name(), a.problem.Name())
	}
	if s, isSet := x.(host.SetVar); isSet {
		return a.addSet(s.SetVar, v)
	}
	return a.addInt(x.(host.IntVar).IntVar, v)
}

func (a assignment) addInt(x *solver.IntVar, v any) error {
	n, valid := v.(int)
	if label, isLabel := v.(string); isLabel {
		n, valid = x.ValueOf(label)
	}
	if !valid {
		return fmt.Errorf("%s is not a value for %s", value.Brief(v), x.Name())
	}
	if earlier, given := a.Ints[x]; given && earlier != n {
		return fmt.Errorf("%s is given two values, %s and %s", x.Name(), x.Label(earlier), x.Label(n))
	}
	a.Ints[x] = n
	return nil
}

func (a assignment) addSet(s *solver.SetVar, v any) error {
	items, err := value.Items(v)
	if err != nil {
		return fmt.Errorf("%s takes a set of integers, not %s", s.Name(), value.Brief(v))
	}
	a.Sets[s] = []int{}
	for _, item := range items {
		n, isInt := item.(int)
		if !isInt {
			return fmt.Errorf("%s takes a set of integers, not %s", s.Name(), value.Brief(v))
		}
		a.Sets[s] = append(a.Sets[s], n)
	}
	return nil
}
