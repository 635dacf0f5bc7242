package modelling

import (
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

const exampleSets = "pb := makeProblem(\"p\", 9)\ns := makeSetVar(pb, 1, 4)\nt := makeSetVar(pb, 3, 6)\n"

var (
	twoSets     = []string{"(a:SetVar, b:SetVar) : AbstractConstraint"}
	threeSets   = []string{"(a:SetVar, b:SetVar, result:SetVar) : AbstractConstraint"}
	setAndValue = []string{"(s:SetVar, v:" + host.AnyTerm + ") : AbstractConstraint", "(v:" + host.AnyTerm + ", s:SetVar) : AbstractConstraint"}
	changeOfSet = []string{"(s:SetVar, v:integer) : void", "(s:SetVar, v:integer, cause:integer) : void"}
)

var SetVarsTopic = eval.Topic{
	Name:    "setvars",
	Doc:     "Set variables, whose domain is a kernel of sure values and an envelope of possible ones, and their constraints.",
	Classes: []*value.Class{host.SetVarClass},
	Slots: []eval.HostSlot{
		nameSlot(host.SetVarClass),
		host.ReadOnly(host.SetVarClass, "problem", "Problem", "The problem that it was made in.", func(s host.SetVar) any { return host.ProblemOf(s) }),
	},
	Builtins: slices.Concat([]eval.Builtin{{
		Name: "makeSetVar",
		Signatures: []string{
			"(pb:Problem, name:string, lo:integer, hi:integer) : SetVar",
			"(pb:Problem, name:string, lo:integer, hi:integer, size:" + host.AnyTerm + ") : SetVar",
			"(pb:Problem, lo:integer, hi:integer) : SetVar",
			"(pb:Problem, lo:integer, hi:integer, size:" + host.AnyTerm + ") : SetVar",
		},
		Doc:     "A variable whose value is a subset of lo .. hi, with that size if one is given.",
		Example: `makeSetVar(makeProblem("p", 1), "team", 1, 5)`,
		Fn:      makeSetVar,
	}},
		boundReaders([]string{"Kernel"}, "sure", (*solver.SetVar).Kernel, (*solver.SetVar).InKernel),
		boundReaders([]string{"Envelope", "Enveloppe"}, "possible", (*solver.SetVar).Envelope, (*solver.SetVar).InEnvelope),
		setVarBuiltins, setConstraints),
}

var setVarBuiltins = []eval.Builtin{{
	Name: "getValue", Signatures: []string{"(s:SetVar) : (list[integer] U {unknown})"},
	Doc: "The values of a set variable whose kernel is its envelope, and otherwise unknown.", Example: exampleSets + "(solve(pb, false), getValue(s))",
	Fn: func(c *call) (any, error) {
		if values, fixed := host.SetVarArg(c, 0).Value(); fixed {
			return value.ListOf(values), nil
		}
		return nil, host.SetVarArg(c, 0).Err()
	},
}, {
	Name: "isInstantiated", Signatures: []string{"(s:SetVar) : boolean"}, Doc: "Whether the kernel is the envelope.", Example: exampleSets + "isInstantiated(s)",
	Fn: func(c *call) (any, error) { _, fixed := host.SetVarArg(c, 0).Value(); return fixed, nil },
}, {
	Name: "isInstantiatedTo", Signatures: []string{"(s:SetVar, values:set[integer]) : boolean"},
	Doc: "Whether the kernel and the envelope are both these values.", Example: exampleSets + "isInstantiatedTo(s, {1, 2})",
	Fn: func(c *call) (any, error) {
		values, fixed := host.SetVarArg(c, 0).Value()
		return fixed && slices.Equal(values, c.Ints(1)), nil
	},
}, {
	Name: "canBeInstantiatedTo", Signatures: []string{"(s:SetVar, values:set[integer]) : boolean"},
	Doc: "Whether these values hold the kernel and lie within the envelope.", Example: exampleSets + "canBeInstantiatedTo(s, {1, 2})",
	Fn: func(c *call) (any, error) {
		s, values := host.SetVarArg(c, 0), c.Args[1].(*value.Set)
		return every(c.Ints(1), s.InEnvelope) && every(s.Kernel(), func(v int) bool { return values.Contains(v) }), nil
	},
}, {
	Name: "canBeEqualTo", Signatures: []string{"(a:SetVar, b:SetVar) : boolean"},
	Doc: "Whether each kernel lies within the other's envelope.", Example: exampleSets + "(setIn(s, 1), canBeEqualTo(s, t))",
	Fn: func(c *call) (any, error) {
		a, b := host.SetVarArg(c, 0), host.SetVarArg(c, 1)
		return every(a.Kernel(), b.InEnvelope) && every(b.Kernel(), a.InEnvelope), nil
	},
}, {
	Name: "setIn", Signatures: changeOfSet,
	Doc: "Adds v to the kernel, without propagating. The cause is ignored.", Example: exampleSets + "(setIn(s, 2), s)",
	Fn: narrowingSet((*solver.SetVar).Include),
}, {
	Name: "setOut", Signatures: changeOfSet,
	Doc: "Removes v from the envelope, without propagating. The cause is ignored.", Example: exampleSets + "(setOut(s, 2), s)",
	Fn: narrowingSet((*solver.SetVar).Exclude),
}}

var setConstraints = []eval.Builtin{{
	Name: "memberOf", Signatures: setAndValue, Doc: "The set holds the value.", Example: exampleSets + "(post(pb, memberOf(s, 2)), propagate(pb), s)",
	Fn: onSetAndValue(solver.MemberOf),
}, {
	Name: "notMemberOf", Signatures: setAndValue, Doc: "The set lacks the value.", Example: exampleSets + "(post(pb, notMemberOf(s, 2)), propagate(pb), s)",
	Fn: onSetAndValue(solver.NotMemberOf),
}, {
	Name: "setCard", Signatures: []string{"(s:SetVar, size:" + host.AnyTerm + ") : AbstractConstraint"},
	Doc: "The set has that many values.", Example: exampleSets + "(post(pb, setCard(s, 4)), propagate(pb), s)",
	Fn: onSetAndValue(solver.Cardinality),
}, {
	Name: "subset", Signatures: twoSets, Doc: "Each value of a is in b.", Example: exampleSets + "(post(pb, subset(s, t)), propagate(pb), s)",
	Fn: onTwoSets(solver.Subset),
}, {
	Name: "disjoint", Signatures: twoSets, Doc: "The sets share no value.", Example: exampleSets + "(post(pb, disjoint(s, t)), setIn(t, 3), propagate(pb), s)",
	Fn: onTwoSets(solver.Disjoint),
}, {
	Name: "overlap", Signatures: twoSets, Doc: "The sets share a value.", Example: exampleSets + "(post(pb, overlap(s, t)), setOut(t, 3), propagate(pb), s)",
	Fn: onTwoSets(solver.Overlap),
}, {
	Name: "setUnion", Aliases: []string{"setunion"}, Signatures: threeSets, Doc: "The result has the values that are in a or in b.",
	Example: exampleSets + "u := makeSetVar(pb, 1, 9)\n(post(pb, setUnion(s, t, u)), propagate(pb), u)",
	Fn:      onThreeSets(solver.Union),
}, {
	Name: "setIntersection", Aliases: []string{"setintersection"}, Signatures: threeSets, Doc: "The result has the values that are in both a and b.",
	Example: exampleSets + "u := makeSetVar(pb, 1, 9)\n(post(pb, setIntersection(s, t, u)), propagate(pb), u)",
	Fn:      onThreeSets(solver.Intersection),
}}

// boundReaders declares the five builtins that read the kernel, or the envelope, under each of its spellings.
func boundReaders(spellings []string, adjective string, values func(*solver.SetVar) []int, has func(*solver.SetVar, int) bool) []eval.Builtin {
	declare := func(prefix, suffix, signature, doc, exampleArgs string, fn func(*call) (any, error)) eval.Builtin {
		names := host.Map(spellings, func(bound string) string { return prefix + bound + suffix })
		return eval.Builtin{
			Name: names[0], Aliases: names[1:], Signatures: []string{signature}, Doc: doc,
			Example: exampleSets + "(setIn(s, 2), " + names[0] + exampleArgs + ")", Fn: fn,
		}
	}
	reader := func(suffix, result, doc string, read func([]int) any) eval.Builtin {
		return declare("getDomain", suffix, "(s:SetVar) : "+result, doc, "(s)",
			func(c *call) (any, error) { s := host.SetVarArg(c, 0); return read(values(s)), s.Err() })
	}
	return []eval.Builtin{
		reader("", "list[integer]", "The "+adjective+" values, in increasing order.", func(l []int) any { return value.ListOf(l) }),
		reader("Size", "integer", "The number of "+adjective+" values.", func(l []int) any { return len(l) }),
		reader("Inf", "integer", "The least "+adjective+" value, or MAXINT if there is none.", func(l []int) any { return append(l, host.CustomaryBound)[0] }),
		reader("Sup", "integer", "The greatest "+adjective+" value, or MININT if there is none.",
			func(l []int) any { return slices.Insert(l, 0, -host.CustomaryBound)[len(l)] }),
		declare("isInDomain", "", "(s:SetVar, v:integer) : boolean", "Whether v is a "+adjective+" value.", "(s, 3)",
			func(c *call) (any, error) { s := host.SetVarArg(c, 0); return has(s, c.Int(1)), s.Err() }),
	}
}

func makeSetVar(c *call) (any, error) {
	pb := host.ProblemArg(c, 0)
	name, rest := nameAndRest(c)
	sized := len(rest) == 3
	if sized {
		if owner := host.OwnerOfTerm(host.TermOf(rest[2])); owner != nil && owner != pb {
			return nil, errors.New("the size of a set variable must belong to the same problem")
		}
	}
	var s host.SetVar
	err := pb.Change(func() error {
		s.SetVar = pb.SetVar(name, rest[0].(int), rest[1].(int))
		if sized {
			return pb.Post(solver.Cardinality(s.SetVar, host.TermOf(rest[2])))
		}
		return s.Err()
	})
	pb.Allowance.CheckCapacity(c, pb)
	return s, err
}

func every[T any](values []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(values, func(v T) bool { return !holds(v) })
}

func narrowingSet(narrow func(*solver.SetVar, int) error) func(*call) (any, error) {
	return func(c *call) (any, error) {
		s := host.SetVarArg(c, 0)
		pb := host.ProblemOf(s)
		err := pb.Change(func() error { return narrow(s, c.Int(1)) })
		if eval.IsContradiction(err) {
			pb.Cause = host.SetVar{SetVar: s}
		}
		return eval.Void(err)
	}
}

func onSetAndValue(build func(*solver.SetVar, solver.Term) solver.Constraint) func(*call) (any, error) {
	return func(c *call) (any, error) {
		if s, first := c.Args[0].(host.SetVar); first {
			return host.NewConstraint(build(s.SetVar, host.TermArg(c, 1)))
		}
		return host.NewConstraint(build(host.SetVarArg(c, 1), host.TermArg(c, 0)))
	}
}

func onTwoSets(build func(a, b *solver.SetVar) solver.Constraint) func(*call) (any, error) {
	return func(c *call) (any, error) {
		return host.NewConstraint(build(host.SetVarArg(c, 0), host.SetVarArg(c, 1)))
	}
}

func onThreeSets(build func(a, b, result *solver.SetVar) solver.Constraint) func(*call) (any, error) {
	return func(c *call) (any, error) {
		return host.NewConstraint(build(host.SetVarArg(c, 0), host.SetVarArg(c, 1), host.SetVarArg(c, 2)))
	}
}
