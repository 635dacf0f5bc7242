package solving

import (
	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var (
	branchingClass      = value.NewOpenClass("AbstractBranching", value.ObjectClass)
	largeBranchingClass = value.NewOpenClass("LargeBranching", branchingClass)
	binBranchingClass   = value.NewOpenClass("BinBranching", branchingClass)
	assignVarClass      = value.NewClass("AssignVar", largeBranchingClass)
	splitDomainClass    = value.NewClass("SplitDomain", binBranchingClass)
	assignOrForbidClass = value.NewClass("AssignOrForbid", binBranchingClass)
)

// A branching is one that the library makes. The user's own are objects.
type branching struct {
	solver.Branching
	class *value.Class
	name  string
}

func (b *branching) Class() *value.Class { return b.class }
func (b *branching) String() string      { return "<" + b.name + ">" }

// The sizes up to which a domain is not split.
const (
	defaultThreshold   = 4 // which gives the node counts of CHOCO 1.324
	heuristicThreshold = 5 // the guide's, when only a heuristic is given
)

var BranchingsTopic = eval.Topic{
	Name:    "branchings",
	Doc:     "The shapes of a search tree. A solver takes a list of them: one that has nothing to choose hands over to the next.",
	Classes: []*value.Class{branchingClass, largeBranchingClass, binBranchingClass, assignVarClass, splitDomainClass, assignOrForbidClass},
	Builtins: append([]eval.Builtin{{
		Name:       "makeDefaultBranchingList",
		Signatures: []string{"(pb:Problem) : list[AbstractBranching]", "() : list[AbstractBranching]"},
		Doc:        "What a solver uses unless told otherwise: settle the disjunctions, split while the smallest domain has five values or more, assign.",
		Example:    host.ExamplePair + "makeDefaultBranchingList(pb)",
		Fn: func(*call) (any, error) {
			smallest, middle := smallestDomain(), middleValue()
			return value.NewList([]any{disjunctions(), split(smallest, middle, defaultThreshold), assign(smallest, increasing())}), nil
		},
	}, {
		Name:       "makeDisjunctionBranching",
		Signatures: []string{"(pb:Problem) : AbstractBranching", "() : AbstractBranching"},
		Doc:        "Takes one side of the first undecided or, then the other.",
		Example:    host.ExamplePair + "(post(pb, (x + 3 <= y) or (y + 3 <= x)), solve(pb, list(makeDisjunctionBranching(pb)), false), x)",
		Fn:         func(*call) (any, error) { return disjunctions(), nil },
	}, {
		Name:       "makeAssignVarBranching",
		Signatures: []string{"() : AssignVar", "(vars:VarSelector) : AssignVar", "(vars:VarSelector, values:ValIterator) : AssignVar"},
		Doc:        "Gives a variable each of its values in turn; by default the one with the smallest domain, in increasing order.",
		Example:    host.ExamplePair + "(solve(pb, list(makeAssignVarBranching(makeMinDomVarHeuristic(), makeDecValIterator())), false), x)",
		Fn: func(c *call) (any, error) {
			h := heuristicsOf(c, nil)
			return assign(h.vars, h.order), nil
		},
	}, {
		Name:       "makeAssignVarBranching",
		Signatures: []string{"(vars:VarSelector, value:ValSelector) : AssignOrForbid"},
		Doc:        "With a selector, which gives one value and no order, the same as makeAssignOrForbidBranching.",
		Example:    host.ExamplePair + "solve(pb, list(makeAssignVarBranching(makeRandomVarHeuristic(), makeRandomValSelector())), true)",
		Fn:         assignOrForbid,
	}, {
		Name: "makeSplitDomBranching",
		Signatures: []string{
			"() : SplitDomain",
			"(vars:VarSelector) : SplitDomain",
			"(vars:VarSelector, threshold:integer) : SplitDomain",
			"(vars:VarSelector, value:ValSelector) : SplitDomain",
			"(vars:VarSelector, value:ValSelector, threshold:integer) : SplitDomain",
		},
		Doc:     "Tries x <= v, then x > v, while the chosen variable has more values than the threshold: 5, or 4 with no argument.",
		Example: host.ExamplePair + "solve(pb, list(makeSplitDomBranching(makeMinDomVarHeuristic(), 1)), true)",
		Fn: func(c *call) (any, error) {
			h := heuristicsOf(c, middleValue())
			threshold := defaultThreshold
			if n := len(c.Args); n > 0 {
				threshold = heuristicThreshold
				if given, ok := c.Args[n-1].(int); ok {
					threshold = given
				}
			}
			return split(h.vars, h.value, threshold), nil
		},
	}, {
		Name: "makeAssignOrForbidBranching",
		Signatures: []string{
			"(vars:VarSelector, value:ValSelector) : AssignOrForbid", "(vars:VarSelector) : AssignOrForbid", "() : AssignOrForbid",
		},
		Doc:     "Tries x == v, then x !== v; by default on the smallest domain and its least value.",
		Example: host.ExamplePair + "(solve(pb, list(makeAssignOrForbidBranching(makeMinDomVarHeuristic(), makeMaxValSelector())), false), x)",
		Fn:      assignOrForbid,
	}, {
		Name:       "makeFreeSearch",
		Signatures: []string{"() : AbstractBranching", "(vars:list[IntExp]) : AbstractBranching"},
		Doc:        "Lets the solver choose: it learns from failures, branches on what they involve, restarts, and leans toward its best solution.",
		Example:    host.ExamplePair + "(post(pb, x < y), maximize(pb, x, list(makeFreeSearch()), false))",
		Fn: func(c *call) (any, error) {
			return &branching{solver.FreeSearch(varRule(c, "", solver.SmallestDomain).VarSelector), branchingClass, "free search"}, nil
		},
	}}, branchingMethods...),
}

func disjunctions() *branching {
	return &branching{solver.Disjunctions(), binBranchingClass, "disjunctions"}
}

func split(vars *varHeuristic, pivot *valueHeuristic, threshold int) *branching {
	b := solver.Split(vars.VarSelector, pivot.ValueSelector, threshold)
	return &branching{b, splitDomainClass, "split by " + vars.name + ", " + pivot.name}
}

func assign(vars *varHeuristic, order *valueOrder) *branching {
	b := solver.AssignInOrder(vars.VarSelector, order.iterator)
	if order.decreasing {
		b = b.Reversed()
	}
	return &branching{b, assignVarClass, "assign by " + vars.name + ", " + order.name}
}

func assignOrForbid(c *call) (any, error) {
	h := heuristicsOf(c, valueRule("min", solver.SmallestValue))
	b := solver.AssignOrForbid(h.vars.VarSelector, h.value.ValueSelector)
	return &branching{b, assignOrForbidClass, "assign or forbid by " + h.vars.name + ", " + h.value.name}, nil
}

// heuristics are the arguments of a branching's maker.
type heuristics struct {
	vars  *varHeuristic
	value *valueHeuristic
	order *valueOrder
}

// heuristicsOf reads the heuristics among the arguments, over the defaults.
func heuristicsOf(c *call, pivot *valueHeuristic) heuristics {
	h := heuristics{smallestDomain(), pivot, increasing()}
	for _, arg := range c.Args {
		if o, isUsers := arg.(*value.Object); isUsers {
			arg = userHeuristic(c.Interp, o)
		}
		switch arg := arg.(type) {
		case *varHeuristic:
			h.vars = arg
		case *valueHeuristic:
			h.value = arg
		case *valueOrder:
			h.order = arg
		}
	}
	return h
}

// bindBranchings turns a solver's list into the search's; nil stays nil, for the default.
func bindBranchings(in *eval.Interp, list []any, trace *decisionTrace) ([]solver.Branching, error) {
	if list == nil {
		return nil, nil
	}
	bound := make([]solver.Branching, len(list))
	for i, b := range list {
		if made, ok := b.(*branching); ok {
			bound[i] = made.Branching
			continue
		}
		own, err := newUserBranching(in, b.(*value.Object), trace)
		if err != nil {
			return nil, err
		}
		bound[i] = solver.Custom(own.choose)
	}
	return bound, nil
}
