package wording

import (
	"iter"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// A Fact says that a variable takes one of some values. The zero value says nothing.
type Fact struct {
	Var    *model.Var
	Values model.ValueSet
}

// A Statement is something that an argument says of a term, in a form that can be checked.
type Statement struct {
	Term   model.Term
	Values model.ValueSet
}

// A Finding is an argument that a constraint has no solution.
type Finding struct {
	// Part is the constraint, or the part of a conjunction that fails.
	Part model.Constraint
	// Text is "" for a part that is so plain that the facts say it all.
	Text string
	// Used are the places of the facts that it needs, in order.
	Used []int
	// Statements follow from those facts and the supposition, without the constraint.
	Statements []Statement
}

// Find looks for the simplest argument that c has no solution, given some facts, oldest first,
// and a supposition that does not contradict them. It finds none where the constraint is so
// plain that the facts say it all, as for x < y. Once the budget is spent it may find none,
// or use more facts than it needs.
func Find(c model.Constraint, supposition Fact, facts []Fact, budget *Budget) (f Finding, found bool) {
	in := inquiry{supposition, facts, budget}
	all := make([]int, len(facts))
	for i := range all {
		all[i] = i
	}
	e := in.evidence(all)
	if supposition.Var != nil && len(e.Values(supposition.Var)) == 0 {
		return f, false
	}
	for r := range rulesOf(e, c) {
		e.statements = nil
		if text, applies := r.argue(e); applies {
			return in.trim(r, Finding{r.part, text, all, e.statements}), true
		}
	}
	return f, false
}

// Gloss returns what can be said of any deduction of a constraint, or "".
func Gloss(c model.Constraint) string {
	switch c := c.(type) {
	case *model.Global:
		return c.Gloss
	case *model.Decomposition:
		return Gloss(c.Body)
	default:
		return ""
	}
}

type inquiry struct {
	supposition Fact
	facts       []Fact
	budget      *Budget
}

func (in inquiry) evidence(used []int) *evidence {
	e := &evidence{
		domains: map[*model.Var]model.ValueSet{}, terms: map[model.Term]model.ValueSet{},
		supposed: in.supposition.Var, budget: in.budget,
	}
	for _, i := range used {
		e.narrow(in.facts[i])
	}
	if e.supposed != nil {
		e.narrow(in.supposition)
	}
	return e
}

// trim forgets the facts that an argument does not need: the latest first, as their own
// proofs are the longest, and in ever smaller batches, as most are not needed.
func (in inquiry) trim(r rule, best Finding) Finding {
	for size := len(best.Used); size > 0; size /= 2 {
		for end := len(best.Used); end > 0 && *in.budget > 0; end -= size {
			fewer := slices.Concat(best.Used[:max(end-size, 0)], best.Used[end:])
			e := in.evidence(fewer)
			if text, applies := r.argue(e); applies {
				best = Finding{r.part, text, fewer, e.statements}
			}
		}
	}
	return best
}

// A rule is one way in which one part of a constraint may fail.
type rule struct {
	part  model.Constraint
	argue func(e model.Evidence) (text string, applies bool)
}

// rulesOf visits the ways in which a constraint may fail, simplest first.
func rulesOf(e *evidence, c model.Constraint) iter.Seq[rule] {
	return func(yield func(rule) bool) {
		parts := conjuncts(nil, c)
		for _, part := range parts {
			if len(parts) > 1 && e.supposed != nil && !e.Supposes(part) {
				continue
			}
			for _, r := range rulesOfPart(e, part, len(parts) > 1) {
				if !e.Spend(1) || !yield(r) {
					return
				}
			}
		}
	}
}

func conjuncts(found []model.Constraint, c model.Constraint) []model.Constraint {
	all, isJunction := c.(*model.Junction)
	if !isJunction || !all.All {
		return append(found, c)
	}
	for _, part := range all.Parts {
		found = conjuncts(found, part)
	}
	return found
}

// rulesOfPart returns the rules of a constraint that is no conjunction. If it is one part of
// several, it is worth naming even with no words.
func rulesOfPart(e *evidence, part model.Constraint, oneOfSeveral bool) (rules []rule) {
	switch c := part.(type) {
	case *model.Decomposition:
		for inner := range rulesOf(e, c.Body) {
			rules = append(rules, within(c, inner))
		}
	case *model.AllDifferent, *model.Global:
		for _, argument := range ownArguments(c) {
			rules = append(rules, rule{c, func(e model.Evidence) (string, bool) {
				text := argument(e)
				return text, text != ""
			}})
		}
	case *model.Comparison:
		for _, thorough := range []bool{false, true} {
			rules = append(rules, rule{c, func(e model.Evidence) (string, bool) {
				text, refuted := refuteComparison(e, c, true, thorough)
				return text, refuted && (text != "" || oneOfSeveral)
			}})
		}
	default:
		rules = append(rules, rule{c, func(e model.Evidence) (string, bool) {
			text, refuted := refute(e, literal{c, true})
			return text, refuted && (text != "" || oneOfSeveral)
		}})
	}
	return rules
}

// within makes a rule on the body of a decomposition speak of the whole, and tell which part it is about.
func within(whole *model.Decomposition, inner rule) rule {
	return rule{whole, func(e model.Evidence) (string, bool) {
		text, applies := inner.argue(e)
		switch {
		case !applies || inner.part == whole.Body || text == "" && !hasIntegers(inner.part):
			return text, applies
		case text == "":
			return "it needs " + Name(inner.part), true
		default:
			return "in " + Name(inner.part) + ", " + text, true
		}
	}}
}

// hasIntegers reports whether a constraint says more than which values are in which sets.
func hasIntegers(c model.Constraint) bool {
	return slices.ContainsFunc(model.VarsOf(c), func(x *model.Var) bool { return x.Set == nil })
}

func ownArguments(c model.Constraint) []model.Argument {
	switch c := c.(type) {
	case *model.AllDifferent:
		return []model.Argument{ValueTaken(c.Terms)}
	case *model.Global:
		if c.Arguments == nil {
			return nil
		}
		return c.Arguments()
	default:
		return nil
	}
}

// Against returns the argument of a comparison or a connector.
func Against(c model.Constraint) model.Argument {
	return func(e model.Evidence) string {
		text, _ := refute(e, literal{c, true})
		return text
	}
}
