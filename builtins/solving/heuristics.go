package solving

import (
	"fmt"
	"math/rand/v2"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var (
	varSelectorClass = value.NewOpenClass("VarSelector", value.ObjectClass)
	valSelectorClass = value.NewOpenClass("ValSelector", value.ObjectClass)
	valIteratorClass = value.NewOpenClass("ValIterator", value.ObjectClass)
)

type varHeuristic struct {
	solver.VarSelector
	name string
	// pick is the same rule for the user's code to call. It returns an intVar, or nil.
	pick func(*call) (any, error)
}

func (*varHeuristic) Class() *value.Class { return varSelectorClass }
func (h *varHeuristic) String() string    { return "<" + h.name + ">" }

type valueHeuristic struct {
	solver.ValueSelector
	name string
	rule solver.ValueRule
}

func (*valueHeuristic) Class() *value.Class { return valSelectorClass }
func (h *valueHeuristic) String() string    { return "<" + h.name + ">" }

type valueOrder struct {
	iterator   solver.ValueIterator // nil unless it is the user's
	decreasing bool
	name       string
}

func (*valueOrder) Class() *value.Class { return valIteratorClass }
func (h *valueOrder) String() string    { return "<" + h.name + ">" }

var HeuristicsTopic = eval.Topic{
	Name:    "heuristics",
	Doc:     "Which variable and which value a branching takes. Ties go to the first variable. Subclass these classes to write your own.",
	Classes: []*value.Class{varSelectorClass, valSelectorClass, valIteratorClass},
	Builtins: []eval.Builtin{
		varHeuristicMaker("makeStaticVarHeuristic", "list order", solver.InputOrder, "The first open variable."),
		varHeuristicMaker("makeMinDomVarHeuristic", "smallest domain", solver.SmallestDomain, "The open variable with the fewest values."),
		varHeuristicMaker("makeMaxDegVarHeuristic", "largest degree", solver.LargestDegree, "The open variable with the most constraints."),
		varHeuristicMaker("makeDomDegVarHeuristic", "domain over degree", solver.DomainOverDegree, "The open variable with the fewest values per constraint."),
		varHeuristicMaker("makeDomWDegVarHeuristic", "domain over weighted degree", solver.DomainOverWeight,
			"The open variable with the fewest values per constraint, where a constraint weighs more each time that it fails."),
		varHeuristicMaker("makeRandomVarHeuristic", "random variable", solver.RandomVar, "An open variable at random."),
		{
			Name:       "makeLastConflictVarHeuristic",
			Signatures: []string{"(h:VarSelector) : VarSelector"},
			Doc:        "The variable whose branch failed last, until it is fixed; otherwise the one that h selects.",
			Example:    "makeLastConflictVarHeuristic(makeDomWDegVarHeuristic())",
			Fn: func(c *call) (any, error) {
				h := heuristicsOf(c, nil)
				return &varHeuristic{h.vars.WithLastConflict(), "last conflict or " + h.vars.name, h.vars.pick}, nil
			},
		},
		maker("makeIncValIterator", "ValIterator", "The values in increasing order.", increasing),
		maker("makeDecValIterator", "ValIterator", "The values in decreasing order.",
			func() *valueOrder { return &valueOrder{decreasing: true, name: "decreasing"} }),
		maker("makeMinValSelector", "ValSelector", "The least value.", func() *valueHeuristic { return valueRule("min", solver.SmallestValue) }),
		maker("makeMaxValSelector", "ValSelector", "The greatest value.", func() *valueHeuristic { return valueRule("max", solver.LargestValue) }),
		maker("makeMidValSelector", "ValSelector", "The value half way between the bounds, rounded down.", middleValue),
		maker("makeRandomValSelector", "ValSelector", "A value at random.", func() *valueHeuristic { return valueRule("random value", solver.RandomValue) }),
		{
			Name:       "selectVar",
			Signatures: []string{"(h:VarSelector) : (IntVar U {unknown})"},
			Doc:        "The variable that a heuristic selects now, or unknown. Define it for your subclass of VarSelector.",
			Example:    host.ExamplePair + "(setMax(y, 2), selectVar(makeMinDomVarHeuristic()))",
			Fn:         asking("selectVar(h:%s)", func(c *call, h *varHeuristic) (any, error) { return h.pick(c) }),
		}, {
			Name:       "getBestVal",
			Signatures: []string{"(h:ValSelector, x:IntVar) : integer"},
			Doc:        "The value that a heuristic selects now. Define it for your subclass of ValSelector.",
			Example:    host.ExamplePair + "getBestVal(makeMidValSelector(), x)",
			Fn:         asking("getBestVal(h:%s, x:IntVar)", func(c *call, h *valueHeuristic) (any, error) { return h.pick(host.IntVarArg(c, 1), c.Rand), nil }),
		}, {
			Name:       "getFirstVal",
			Signatures: []string{"(h:ValIterator, x:IntVar) : integer"},
			Doc:        "The value to try first. Define it, with getNextVal and isOver, for your subclass of ValIterator.",
			Example:    host.ExamplePair + "getFirstVal(makeDecValIterator(), x)",
			Fn: asking("getFirstVal(h:%s, x:IntVar)", func(c *call, h *valueOrder) (any, error) {
				if h.decreasing {
					return host.IntVarArg(c, 1).Max(), nil
				}
				return host.IntVarArg(c, 1).Min(), nil
			}),
		}, {
			Name:       "getNextVal",
			Signatures: []string{"(h:ValIterator, x:IntVar, v:integer) : integer"},
			Doc:        "The value to try after v.",
			Example:    host.ExamplePair + "getNextVal(makeDecValIterator(), x, 5)",
			Fn: asking("getNextVal(h:%s, x:IntVar, v:integer)", func(c *call, h *valueOrder) (any, error) {
				return h.after(host.IntVarArg(c, 1), c.Int(2)), nil
			}),
		}, {
			Name:       "isOver",
			Signatures: []string{"(h:ValIterator, x:IntVar, v:integer) : boolean"},
			Doc:        "Whether no value is left to try after v.",
			Example:    host.ExamplePair + "isOver(makeIncValIterator(), x, 5)",
			Fn: asking("isOver(h:%s, x:IntVar, v:integer)", func(c *call, h *valueOrder) (any, error) {
				x := host.IntVarArg(c, 1)
				return !x.Contains(h.after(x, c.Int(2))), nil
			}),
		},
	},
}

func (h *valueOrder) after(x *solver.IntVar, v int) int {
	if h.decreasing {
		return host.ValueBelow(x, v)
	}
	return host.ValueAbove(x, v)
}

func increasing() *valueOrder      { return &valueOrder{name: "increasing"} }
func middleValue() *valueHeuristic { return valueRule("middle", solver.MiddleValue) }

func smallestDomain() *varHeuristic { return ruleOverAll("smallest domain", solver.SmallestDomain) }

func valueRule(name string, rule solver.ValueRule) *valueHeuristic {
	return &valueHeuristic{solver.SelectValue(rule), name, rule}
}

// varRule applies a rule to the list of variables that the call may have, or else to all.
func varRule(c *call, name string, rule solver.VarRule) *varHeuristic {
	if len(c.Args) == 1 {
		if _, isList := c.Args[0].(*value.List); isList {
			terms := host.TermsArg(c, 0)
			pick := func(c *call) (any, error) { return bestVar(terms, rule, c.Rand), nil }
			return &varHeuristic{solver.SelectVarAmong(rule, terms), name, pick}
		}
	}
	return ruleOverAll(name, rule)
}

func ruleOverAll(name string, rule solver.VarRule) *varHeuristic {
	return &varHeuristic{solver.SelectVar(rule), name, func(c *call) (any, error) {
		pb, err := host.ActiveProblem(c.Interp)
		if err != nil {
			return nil, err
		}
		return bestVar(host.Map(host.IntVarList(pb.IntVars()).Items, host.TermOf), rule, c.Rand), nil
	}}
}

// bestVar applies a rule outside the solver's own choice points, where no constraint has gained weight.
func bestVar(terms []solver.Term, rule solver.VarRule, random *rand.Rand) (best any) {
	var lowest float64
	for _, t := range terms {
		x, isVar := t.(host.IntVar)
		if !isVar || x.Size() == 1 {
			continue
		}
		var score float64
		switch rule {
		case solver.SmallestDomain:
			score = float64(x.Size())
		case solver.LargestDegree:
			score = -float64(x.Degree())
		case solver.DomainOverDegree, solver.DomainOverWeight:
			score = float64(x.Size()) / float64(x.Degree())
		case solver.RandomVar:
			score = random.Float64()
		default:
			return x
		}
		if best == nil || score < lowest {
			best, lowest = x, score
		}
	}
	return best
}

func (h *valueHeuristic) pick(x *solver.IntVar, random *rand.Rand) int {
	switch h.rule {
	case solver.SmallestValue:
		return x.Min()
	case solver.LargestValue:
		return x.Max()
	case solver.RandomValue:
		rank, ranges := random.IntN(x.Size()), x.Domain()
		for ; ranges[0].Lo+rank > ranges[0].Hi; ranges = ranges[1:] {
			rank -= ranges[0].Hi - ranges[0].Lo + 1
		}
		return ranges[0].Lo + rank
	default:
		return x.Min() + (x.Max()-x.Min())/2
	}
}

func varHeuristicMaker(function, name string, rule solver.VarRule, doc string) eval.Builtin {
	return eval.Builtin{
		Name:       function,
		Signatures: []string{"() : VarSelector", "(vars:list[IntExp]) : VarSelector", "(pb:Problem) : VarSelector"},
		Doc:        doc,
		Example:    host.ExamplePair + "solve(pb, list(makeAssignVarBranching(" + function + "(list(y, x)))), false)",
		Fn:         func(c *call) (any, error) { return varRule(c, name, rule), nil },
	}
}

func maker[T value.Host](name, class, doc string, create func() T) eval.Builtin {
	return eval.Builtin{
		Name: name, Signatures: []string{"() : " + class}, Doc: doc, Example: name + "()",
		Fn: func(*call) (any, error) { return create(), nil },
	}
}

// asking answers for a heuristic of the library. The user's objects come here only if they lack the method.
func asking[T value.Host](method string, ask func(*call, T) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		h, ok := c.Args[0].(T)
		if !ok {
			return nil, missingMethod(value.ClassOf(c.Args[0]), method)
		}
		return ask(c, h)
	}
}

// missingMethod takes a signature with %s for the class.
func missingMethod(class *value.Class, signature string) error {
	return fmt.Errorf("the class %s needs a method "+signature, class, class)
}
