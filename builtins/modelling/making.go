package modelling

import (
	"fmt"
	"strconv"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// defaultBound is that of a variable made without a domain, as in CHOCO 1.324.
const defaultBound = 100

// arrayOf starts the signature of a builtin that makes a list of variables, or a list of lists.
const arrayOf = "(pb:Problem, name:string, sizes:(integer U list[integer])"

var makingBuiltins = []eval.Builtin{{
	Name: "makeIntVar",
	Signatures: []string{
		"(pb:Problem, name:string, lo:integer, hi:integer) : IntVar",
		"(pb:Problem, name:string, values:(list[integer] U set[integer] U Interval)) : IntVar",
		"(pb:Problem, name:string) : IntVar",
		"(pb:Problem, lo:integer, hi:integer) : IntVar",
		"(pb:Problem, values:(list[integer] U set[integer] U Interval)) : IntVar",
	},
	Doc:     "A variable that can lose any value, by default from -100 to 100. An unnamed one takes the name of the global that holds it.",
	Example: `makeIntVar(makeProblem("p", 1), "day", {1, 3, 5})`,
	Fn:      makingOne(inDomain((*solver.Problem).IntVar)),
}, {
	Name: "makeBoundIntVar",
	Signatures: []string{
		"(pb:Problem, name:string, lo:integer, hi:integer) : IntVar",
		"(pb:Problem, name:string, values:Interval) : IntVar",
		"(pb:Problem, name:string) : IntVar",
		"(pb:Problem, lo:integer, hi:integer) : IntVar",
		"(pb:Problem, values:Interval) : IntVar",
	},
	Doc:     "A variable that keeps only its bounds and ignores holes, by default from -100 to 100.",
	Example: `makeBoundIntVar(makeProblem("p", 1), "date", 1999, 2005)`,
	Fn:      makingOne(inDomain((*solver.Problem).IntervalVar)),
}, {
	Name:       "makeConstantIntVar",
	Signatures: []string{"(pb:Problem, v:integer) : IntVar", "(v:integer) : IntVar"},
	Doc:        "A variable with one value, by default in the active problem.",
	Example:    `makeConstantIntVar(makeProblem("p", 1), 7)`,
	Fn:         makeConstantIntVar,
}, {
	Name:       "makeIntVars",
	Signatures: []string{arrayOf + ", lo:integer, hi:integer) : list", arrayOf + ", values:(list[integer] U set[integer] U Interval)) : list"},
	Doc:        "A list of variables named x[1], x[2]…; with a list of sizes, a list of lists named x[1][1], x[1][2]…",
	Example:    `makeIntVars(makeProblem("p"), "x", list(2, 2), 1, 3)`,
	Fn:         makingMany(inDomain((*solver.Problem).IntVar)),
}, {
	Name:       "makeBoolVar",
	Signatures: []string{"(pb:Problem, name:string) : IntVar", "(pb:Problem) : IntVar"},
	Doc:        "A variable that is 0 or 1. It can stand for a constraint, which holds when it is 1.",
	Example:    host.ExamplePair + `b := makeBoolVar(pb, "b")` + "\n(post(pb, list(b, b implies (x == 2))), propagate(pb), x)",
	Fn:         makingOne(zeroOrOne),
}, {
	Name: "makeBoolVars", Signatures: []string{arrayOf + ") : list"}, Doc: "The same as makeIntVars, for variables that are 0 or 1.",
	Example: `makeBoolVars(makeProblem("p"), "open", 3)`, Fn: makingMany(zeroOrOne),
}}

// A maker makes one variable, from the arguments that give its domain.
type maker func(p *solver.Problem, name string, domain []any) *solver.IntVar

func zeroOrOne(p *solver.Problem, name string, _ []any) *solver.IntVar { return p.BoolVar(name) }

func inDomain(between func(p *solver.Problem, name string, lo, hi int) *solver.IntVar) maker {
	return func(p *solver.Problem, name string, domain []any) *solver.IntVar {
		switch len(domain) {
		case 0:
			return between(p, name, -defaultBound, defaultBound)
		case 2:
			return between(p, name, domain[0].(int), domain[1].(int))
		}
		if r, isInterval := domain[0].(value.Interval); isInterval {
			return between(p, name, r.Lo, r.Hi)
		}
		return p.IntVarOf(name, eval.Slice[int](domain[0]))
	}
}

// nameAndRest splits the arguments after the problem, of which the first may be a name.
func nameAndRest(c *call) (name string, rest []any) {
	if len(c.Args) > 1 {
		if name, named := c.Args[1].(string); named {
			return name, c.Args[2:]
		}
	}
	return "", c.Args[1:]
}

func makingOne(makeVar maker) func(*call) (any, error) {
	return func(c *call) (any, error) {
		pb := host.ProblemArg(c, 0)
		name, domain := nameAndRest(c)
		var x *solver.IntVar
		err := pb.Change(func() error {
			x = makeVar(pb.Problem, name, domain)
			return x.Err()
		})
		if err != nil {
			return nil, err
		}
		pb.Allowance.CheckBounds(c, x)
		pb.Allowance.CheckCapacity(c, pb)
		return host.IntVar{IntVar: x}, nil
	}
}

func makingMany(makeVar maker) func(*call) (any, error) {
	return func(c *call) (any, error) {
		pb, name := host.ProblemArg(c, 0), c.Str(1)
		sizes, count, err := sizesArg(c, 2)
		if err != nil {
			return nil, err
		}
		vars := make([]any, count)
		err = pb.ChangeMany(c, count, func(i int) error {
			x := makeVar(pb.Problem, name+subscripts(i, sizes), c.Args[3:])
			vars[i] = host.IntVar{IntVar: x}
			pb.Allowance.CheckBounds(c, x)
			return x.Err()
		})
		if err != nil {
			return nil, err
		}
		pb.Allowance.CheckCapacity(c, pb)
		return inRows(vars, sizes), nil
	}
}

// sizesArg returns the sizes of nested lists, and how many items they hold in all.
func sizesArg(c *call, i int) (sizes []int, count int, err error) {
	if n, single := c.Args[i].(int); single {
		sizes = []int{n}
	} else {
		sizes = c.Ints(i)
	}
	if len(sizes) == 0 || len(sizes) > maxDimensions {
		return nil, 0, fmt.Errorf("give from 1 to %d sizes, not %d", maxDimensions, len(sizes))
	}
	count = 1
	for _, n := range sizes {
		if n < 0 {
			return nil, 0, fmt.Errorf("a size cannot be negative, as %d is", n)
		}
		count *= min(n, limit.Elements+1)
		if err := c.Reserve(count); err != nil {
			return nil, 0, err
		}
	}
	return sizes, count, nil
}

// subscripts writes the place of the i-th item of nested lists, as [2][3].
func subscripts(i int, sizes []int) (text string) {
	for d := len(sizes) - 1; d >= 0; d, i = d-1, i/sizes[d] {
		text = "[" + strconv.Itoa(i%sizes[d]+1) + "]" + text
	}
	return text
}

func inRows(items []any, sizes []int) *value.List {
	if len(sizes) == 1 {
		return value.NewList(items[:len(items):len(items)])
	}
	rows := make([]any, sizes[0])
	for i := range rows {
		length := len(items) / len(rows)
		rows[i] = inRows(items[i*length:][:length], sizes[1:])
	}
	return value.NewList(rows)
}

func makeConstantIntVar(c *call) (any, error) {
	pb, err := host.OwnerOf(c, c.Args[0])
	if err != nil {
		return nil, err
	}
	v := c.Int(len(c.Args) - 1)
	var x host.IntVar
	err = pb.Change(func() error {
		x.IntVar = pb.IntVar(strconv.Itoa(v), v, v)
		return x.Err()
	})
	pb.Allowance.CountConstant()
	return x, err
}
