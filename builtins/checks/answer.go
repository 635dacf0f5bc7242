package checks

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// An Answer is what the form of a question gave, as plain data.
type Answer struct {
	Misfit string // why it is not the kind of thing that was asked for, or ""

	Model      *portable.Model     // for a Model, or any kind of optimum
	Value      string              // equal values have the same text
	Values     []portable.Variable // for a Solution; each has one value, and a string is the only label
	Status     solver.Status       // of the search, for Effort
	Backtracks int
}

// Ask runs the form of a question in a student's session. An error is one of the student's code.
func Ask(ctx context.Context, in *eval.Interp, q Question) (a Answer, err error) {
	forms, err := parse(in, q.Form)
	var v value.Value
	for i := 0; i < len(forms) && err == nil; i++ {
		v, err = in.EvalShielded(ctx, forms[i])
	}
	if err != nil {
		return a, err
	}
	err = in.Guard(ctx, func() error { return a.read(in, q, v) })
	if misfit, ok := errors.AsType[misfitError](err); ok {
		return Answer{Misfit: fmt.Sprintf("gives %s: %s", value.Brief(v), misfit.error)}, nil
	}
	return a, err
}

type misfitError struct{ error }

// misfit marks an error in reading an answer, unless the student's code or a limit raised it.
func misfit(err error) error {
	_, located := errors.AsType[*eval.Error](err)
	_, limited := errors.AsType[*limit.Error](err)
	if err == nil || located || limited || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return misfitError{err}
}

func (a *Answer) read(in *eval.Interp, q Question, v value.Value) (err error) {
	switch q.Kind {
	case Value:
		a.Value, err = plainText(v)
	case Solution:
		a.Values, err = valuesOf(v)
	case Effort:
		err = a.measure(in, v, q.Backtracks)
	case Minimum, Maximum, Optimum:
		if !host.IntExpClass.Contains(v) {
			return misfit(errors.New("it should give the objective itself, a variable or a term"))
		}
		a.Model, err = portable.Capture(in, v)
	case Model:
		if _, isProblem := v.(*host.Problem); isProblem {
			return misfit(errors.New("it should give the variables, not the problem"))
		}
		a.Model, err = portable.Capture(in, v)
	}
	return misfit(err)
}

// mostValueBytes is far more than anyone would write in an assignment.
const mostValueBytes = 1 << 20

// plainText writes data, so that two values are equal if their texts are.
func plainText(v value.Value) (string, error) {
	var out strings.Builder
	err := writePlain(&out, v, 0)
	return out.String(), err
}

func writePlain(out *strings.Builder, v value.Value, depth int) error {
	if depth > limit.Nesting || out.Len() > mostValueBytes {
		return errors.New("it is too large to compare")
	}
	opener, closer := "(", ")"
	switch v := v.(type) {
	case *value.List:
	case *value.Record:
		out.WriteString("record")
		return writePlain(out, value.NewList([]any{value.ListOf(v.Keys()), value.NewList(v.Values())}), depth+1)
	case *value.Tuple:
		opener = "tuple("
	case *value.Set, value.Interval:
		opener, closer = "{", "}"
	default:
		text, err := plainAtom(v)
		out.WriteString(text)
		return err
	}
	items, err := value.Items(v)
	out.WriteString(opener)
	for i := 0; i < len(items) && err == nil; i++ {
		if i > 0 {
			out.WriteString(", ")
		}
		err = writePlain(out, items[i], depth+1)
	}
	out.WriteString(closer)
	return err
}

func plainAtom(v value.Value) (string, error) {
	switch v := v.(type) {
	case nil, bool, int, value.Char:
		return value.Brief(v), nil
	case float64: // to twelve digits, since the order of a sum changes the last ones
		if v == math.Trunc(v) && math.Abs(v) < 1<<53 {
			return strconv.Itoa(int(v)), nil
		}
		return strconv.FormatFloat(v, 'g', 12, 64), nil
	case string:
		return value.Quote(v), nil
	case value.Symbol:
		return "symbol!(" + value.Quote(string(v)) + ")", nil
	case host.IntVar:
		return "", fmt.Errorf("%s is a variable, not a value; getValue reads it", value.Visible(v.Name()))
	}
	return "", fmt.Errorf("only numbers, strings, booleans and collections of them can be compared, not %s", eval.TypeName(v))
}

// valuesOf reads a solution: integers, booleans, labels, sets, and variables that have their value.
func valuesOf(v value.Value) ([]portable.Variable, error) {
	items, _, err := portable.Flatten(v)
	values := make([]portable.Variable, len(items))
	for i := 0; i < len(items) && err == nil; i++ {
		values[i], err = valueOf(items[i])
	}
	return values, err
}

func valueOf(v value.Value) (x portable.Variable, err error) {
	switch v := v.(type) {
	case int:
		x.Domain = portable.Single(v)
	case bool:
		x.Domain = portable.Single(0)
		if v {
			x.Domain = portable.Single(1)
		}
	case string:
		x.Domain, x.Labels = portable.Single(1), []string{v}
	case host.IntVar:
		n, fixed := v.Value()
		return portable.Variable{Domain: portable.Single(n), Labels: v.Labels()}, needsValue(v, fixed)
	case host.SetVar:
		elements, fixed := v.Value()
		return portable.Variable{Domain: portable.SetOf(elements), IsSet: true}, needsValue(v, fixed)
	case *value.Set, value.Interval:
		return setValueOf(v)
	default:
		err = fmt.Errorf("%s is not the value of a variable", value.Brief(v))
	}
	return x, err
}

func needsValue(x host.Variable, fixed bool) error {
	if fixed {
		return nil
	}
	return fmt.Errorf("%s has no value yet", value.Visible(x.Name()))
}

func setValueOf(set value.Value) (x portable.Variable, err error) {
	items, err := value.Items(set)
	elements := make([]int, len(items))
	for i, item := range items {
		n, ok := item.(int)
		if !ok || i == solver.MaxSetSpan {
			return x, fmt.Errorf("%s is not the value of a set variable", value.Brief(set))
		}
		elements[i] = n
	}
	return portable.Variable{Domain: portable.SetOf(elements), IsSet: true}, err
}

// measure runs a search afresh, on one thread so that its count is the same each time.
func (a *Answer) measure(in *eval.Interp, v value.Value, most int) error {
	if pb, isProblem := v.(*host.Problem); isProblem {
		v = pb.Searches.Last
	}
	search, isSolver := v.(*solving.Algorithm)
	if !isSolver || search.Class().Name != "GlobalSearchSolver" {
		return errors.New("it should give a GlobalSearchSolver that is attached, or a problem that has been searched")
	}
	pb, err := search.Attached()
	for err == nil && pb.AtSolution() {
		err = pb.Pop()
	}
	for _, step := range []struct {
		builtin string
		args    []value.Value
	}{
		{"setThreads", []value.Value{search, 1}},
		{"setBacktrackLimit", []value.Value{search, min(most, math.MaxInt-1) + 1}},
		{"run", []value.Value{search}},
	} {
		if err == nil {
			_, err = in.Apply(in.Shielded(step.builtin), step.args...)
		}
	}
	if err == nil {
		a.Status, a.Backtracks = search.Results().Status(), int(search.Stats().Backtracks)
	}
	return err
}
