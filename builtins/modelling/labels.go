package modelling

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/library"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

const (
	exampleColours = `pb := makeProblem("map")
x := makeEnumVar(pb, "x", list("red", "green", "blue"))
y := makeEnumVar(pb, "y", list("red", "green", "blue"))
`
	labelled     = "x:(IntVar U Term)"
	someLabelled = "vars:list[IntVar U Term U list]"
)

var (
	comparesLabel = []string{"(" + labelled + ", label:string) : AbstractConstraint", "(label:string, " + labelled + ") : AbstractConstraint"}
	changeByLabel = []string{"(x:IntVar, label:string) : void"}
	testsLabel    = []string{"(x:IntVar, label:string) : boolean"}
	labelledRows  = "(vars:" + host.AnyTerms + ", tuples:list[list[integer U string]]"
)

var LabelsTopic = eval.Topic{
	Name: "labels",
	Doc:  "Variables whose values have names. The values are 1, 2… in the order of the labels, and a label can stand for its value.",
	Builtins: []eval.Builtin{
		{
			Name:       "makeEnumVar",
			Signatures: []string{"(pb:Problem, name:string, labels:list[string]) : IntVar", "(pb:Problem, labels:list[string]) : IntVar"},
			Doc:        "A variable with one value for each label. Tables, proofs and trees show the labels.",
			Example:    `makeEnumVar(makeProblem("p"), "light", list("red", "amber", "green"))`,
			Fn:         makingOne(withLabels),
		}, {
			Name: "makeEnumVars", Signatures: []string{arrayOf + ", labels:list[string]) : list"}, Doc: "The same as makeIntVars, for variables with labels.",
			Example: `makeEnumVars(makeProblem("p"), "shift", 2, list("day", "night"))`, Fn: makingMany(withLabels),
		}, {
			Name:       "getLabel",
			Signatures: []string{"(x:IntVar) : (string U {unknown})", "(x:IntVar, v:integer) : string"},
			Doc:        "The label of the only value left, or unknown if there are several; or the label of v. A value without one gives its digits.",
			Example:    exampleColours + "(setVal(x, 2), getLabel(x))",
			Fn:         getLabel,
		}, {
			Name: "getLabels", Signatures: []string{"(x:IntVar) : list[string]"}, Doc: "The labels of the values left.",
			Example: exampleColours + `(remVal(x, "red"), getLabels(x))`, Fn: getLabels,
		},
		byLabel("==", comparesLabel, posting(`x == "red"`)),
		byLabel("!==", comparesLabel, posting(`x !== "red"`), "<>"),
		testOrByLabel("!=", comparesLabel, posting(`x != "red"`), true),
		byLabel("<", comparesLabel, posting(`x < "blue"`)),
		byLabel("<=", comparesLabel, posting(`x <= "green"`)),
		byLabel(">", comparesLabel, posting(`x > "red"`)),
		byLabel(">=", comparesLabel, posting(`x >= "green"`)),
		testOrByLabel("%", []string{"(" + labelled + ", labels:(list[string] U set[string])) : AbstractConstraint"}, posting(`x % {"red", "blue"}`), false),
		byLabel("occur", []string{"(label:string, " + someLabelled + ") : Term"}, posting(`occur("red", list(x, y)) == 2`)),
		byLabel("valuePrecedence", []string{"(labels:list[string], " + someLabelled + ") : AbstractConstraint"}, posting(`valuePrecedence(list("red", "green"), list(x, y))`)),
		byLabel("globalCardinality", []string{"(" + someLabelled + ", labels:list[string], counts:" + host.AnyTerms + ") : AbstractConstraint"},
			posting(`globalCardinality(list(x, y), list("red", "blue"), list(0, 2))`)),
		byColumnLabels("feasTupleConstraint", []string{labelledRows + ") : AbstractConstraint", labelledRows + ", level:string) : AbstractConstraint"}),
		byColumnLabels("infeasTupleConstraint", []string{labelledRows + ") : AbstractConstraint"}, "inFeasTupleConstraint"),
		byLabel("setVal", changeByLabel, `(setVal(x, "red"), x)`),
		byLabel("remVal", changeByLabel, `(remVal(x, "red"), x)`),
		byLabel("setMin", changeByLabel, `(setMin(x, "green"), x)`),
		byLabel("setMax", changeByLabel, `(setMax(x, "green"), x)`),
		byLabel("canBeInstantiatedTo", testsLabel, `canBeInstantiatedTo(x, "red")`),
		byLabel("isInstantiatedTo", testsLabel, `isInstantiatedTo(x, "red")`),
		byLabel("why", changeByLabel, `(post(pb, x < y), propagate(pb), why(x, "blue"))`),
	},
}

func posting(constraint string) string { return "(post(pb, " + constraint + "), propagate(pb), x)" }

func withLabels(p *solver.Problem, name string, domain []any) *solver.IntVar {
	return p.EnumVar(name, eval.Slice[string](domain[0]))
}

func getLabel(c *call) (any, error) {
	x := host.IntVarArg(c, 0)
	if len(c.Args) == 2 {
		return x.Label(c.Int(1)), nil
	}
	if v, fixed := x.Value(); fixed {
		return x.Label(v), x.Err()
	}
	return nil, nil
}

func getLabels(c *call) (any, error) {
	x := host.IntVarArg(c, 0)
	if err := c.Reserve(x.Size()); err != nil {
		return nil, err
	}
	return host.ListOf(slices.Collect(x.Values()), x.Label), x.Err()
}

const sameByLabel = "The same, with labels for values."

// byLabel declares a builtin that turns labels into values, and calls the one of that name that takes values.
func byLabel(name string, signatures []string, example string, aliases ...string) eval.Builtin {
	return eval.Builtin{Name: name, Aliases: aliases, Signatures: signatures, Doc: sameByLabel, Example: exampleColours + example,
		Fn: func(c *call) (any, error) {
			terms, err := termsAmong(c)
			if err != nil {
				return nil, err
			}
			args := slices.Clone(c.Args)
			for i := 0; i < len(args) && err == nil; i++ {
				args[i], err = valuesFor(terms[0], args[i])
			}
			if err != nil {
				return nil, err
			}
			return c.Apply(c.Function(name), args...)
		}}
}

// testOrByLabel is byLabel for an operator that also tests any two values. On a term without labels, that has one answer.
func testOrByLabel(name string, signatures []string, example string, answer bool) eval.Builtin {
	b := byLabel(name, signatures, example)
	translate := b.Fn
	b.Fn = func(c *call) (any, error) {
		if !slices.ContainsFunc(c.Args, func(v any) bool { return labelsOf(v) != nil }) {
			return answer, nil
		}
		return translate(c)
	}
	return b
}

// byColumnLabels is byLabel for a table, each of whose columns has the labels of its variable.
func byColumnLabels(name string, signatures []string, aliases ...string) eval.Builtin {
	example := posting(name + `(list(x, y), list(list("red", "blue"), list("green", "blue"))) and (y == "blue")`)
	return eval.Builtin{Name: name, Aliases: aliases, Signatures: signatures, Doc: sameByLabel, Example: exampleColours + example,
		Fn: func(c *call) (any, error) {
			vars, rows := c.Items(0), host.Map(c.Items(1), eval.Slice[any])
			for _, row := range rows {
				if len(row) != len(vars) {
					return nil, fmt.Errorf("the tuple %s needs one value for each of the %d variables", value.Brief(value.NewList(row)), len(vars))
				}
				for j := range row {
					var err error
					row[j], err = valuesFor(vars[j], row[j])
					if err != nil {
						return nil, err
					}
				}
			}
			args := slices.Clone(c.Args)
			args[1] = host.ListOf(rows, value.NewList)
			return c.Apply(c.Function(name), args...)
		}}
}

// termsAmong returns the terms of the first argument that has some. Their labels agree.
func termsAmong(c *call) ([]any, error) {
	for _, arg := range c.Args {
		items, err := library.Flatten(c, []any{arg})
		if err != nil {
			return nil, err
		}
		items = slices.DeleteFunc(items, func(v any) bool { return !host.IntExpClass.Contains(v) })
		if len(items) > 0 {
			return items, checkLabelsAgree(items)
		}
	}
	return nil, errors.New("there is no variable to give the labels their values")
}

// valuesFor replaces a label of a term, or a collection of them, by values. Anything else stays as it is.
func valuesFor(term, v any) (any, error) {
	if label, single := v.(string); single {
		return valueOfLabel(term, label)
	}
	if !value.BagClass.Contains(v) {
		return v, nil
	}
	values := eval.Slice[any](v)
	for i, item := range values {
		if label, isLabel := item.(string); isLabel {
			var err error
			values[i], err = valueOfLabel(term, label)
			if err != nil {
				return nil, err
			}
		}
	}
	return value.NewList(values), nil
}

func labelsOf(v any) []string {
	switch v.(type) {
	case host.IntVar, host.Term:
		return solver.LabelsOf(v.(solver.Term))
	default:
		return nil
	}
}

func valueOfLabel(term any, label string) (int, error) {
	labels := labelsOf(term)
	if i := slices.Index(labels, label); i >= 0 {
		return i + 1, nil
	}
	if labels == nil {
		return 0, fmt.Errorf("%s has no labels, so %s is none of its values; makeEnumVar makes a variable that has", termName(term), value.Brief(label))
	}
	if near := eval.Nearest(label, labels); near != "" {
		return 0, fmt.Errorf("%s has no label %s; did you mean %s?", termName(term), value.Brief(label), value.Brief(near))
	}
	return 0, fmt.Errorf("%s has no label %s; it has %s", termName(term), value.Brief(label), labelText(labels))
}

func termName(term any) string {
	if x, isVar := term.(host.IntVar); isVar {
		return value.Visible(x.Name())
	}
	return value.Brief(term)
}

func labelText(labels []string) string { return strings.Trim(value.Brief(value.ListOf(labels)), "()") }

// checkLabelsAgree refuses to compare terms where one value has two labels, since it would compare their places.
func checkLabelsAgree(terms []any) error {
	var longest any
	var known []string
	for _, t := range terms {
		labels := labelsOf(t)
		if n := min(len(labels), len(known)); !slices.Equal(labels[:n], known[:n]) {
			return fmt.Errorf("%s and %s have different labels, or the same in another order: %s against %s", termName(longest), termName(t), labelText(known), labelText(labels))
		}
		if len(labels) > len(known) {
			longest, known = t, labels
		}
	}
	return nil
}
