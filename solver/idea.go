package solver

import (
	"cmp"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/explain"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// An allDifferent is the variables of that constraint, as the facts of one step leave them.
type allDifferent struct {
	vars    []*model.Var
	domains map[*model.Var]explain.Values
	step    explain.Step
}

// ideaOf words the argument of a step that uses one allDifferent, or returns "". Each sentence
// is checked against the step's facts before it is given.
func ideaOf(c model.Constraint, step explain.Step) string {
	g := allDifferent{vars: differentVars(c), domains: map[*model.Var]explain.Values{}, step: step}
	if len(g.vars) == 0 {
		return ""
	}
	for _, x := range g.vars {
		g.domains[x] = x.Domain
	}
	var open []explain.Fact
	for _, fact := range step.Facts {
		g.domains[fact.Var] = fact.Values
		if fact.Values.Size() > 1 {
			open = append(open, fact)
		}
	}
	usedUp, size := g.usedUp(open)
	hidden, hiddenSize := g.fewPlaces()
	switch {
	case len(open) == 0 && len(step.Facts) > 0: // the values speak for themselves
		return ""
	case len(open) == 0:
		return cmp.Or(g.declaredValues(), usedUp)
	case hidden != "" && (usedUp == "" || hiddenSize < size):
		return hidden
	default:
		return usedUp
	}
}

// differentVars returns the arguments of an allDifferent, if c is one and they are all variables.
func differentVars(c model.Constraint) (vars []*model.Var) {
	var terms []model.Term
	switch c := c.(type) {
	case *model.AllDifferent:
		terms = c.Terms
	case *model.Global:
		if c.Written.Name == "allDifferent" && c.UserTest == nil {
			terms = c.Terms
		}
	}
	for _, t := range terms {
		x, isVar := t.(*model.Var)
		if !isVar || x.Hidden() {
			return nil
		}
		vars = append(vars, x)
	}
	return vars
}

// free returns the values that some variables may take, less those of the variables that are fixed.
func (g allDifferent) free(vars []*model.Var) (values explain.Values) {
	for _, x := range vars {
		values = values.Union(g.domains[x])
	}
	for _, x := range g.vars {
		if g.domains[x].Size() == 1 {
			values = values.Minus(g.domains[x])
		}
	}
	return values
}

func (g allDifferent) open() []*model.Var {
	return slices.DeleteFunc(slices.Clone(g.vars), func(x *model.Var) bool { return g.domains[x].Size() == 1 })
}

// usedUp words a Hall set: variables that have no more values between them than they need.
func (g allDifferent) usedUp(facts []explain.Fact) (idea string, size int) {
	var values explain.Values
	if len(facts) == 0 { // the declared domains may be enough
		values = g.lost()
	}
	for _, fact := range facts {
		values = values.Union(g.free([]*model.Var{fact.Var}))
	}
	if len(values) == 0 && len(g.step.Conclusions) == 0 {
		values = g.free(g.open())
	}
	vars := slices.DeleteFunc(g.open(), func(x *model.Var) bool { return !g.free([]*model.Var{x}).Within(values) })
	switch {
	case len(vars) < max(values.Size(), 2) || len(values) == 0:
		return "", 0
	case len(vars) > values.Size():
		return namesInWords(vars) + " have only " + wording.Values(vars[0], values, "and") + " between them", len(vars)
	default:
		return namesInWords(vars) + " use up " + wording.Values(vars[0], values, "and"), len(vars)
	}
}

// lost returns the values that the step takes from any variable.
func (g allDifferent) lost() (values explain.Values) {
	for _, c := range g.step.Conclusions {
		values = values.Union(c.Before.Minus(c.After))
	}
	return values
}

// fewPlaces words the opposite argument, for a group that needs all its values: some of them
// have no more places than they need.
func (g allDifferent) fewPlaces() (idea string, size int) {
	open := g.open()
	values := g.free(open)
	if values.Size() != len(open) {
		return "", 0
	}
	for _, x := range open {
		if slices.ContainsFunc(g.step.Facts, func(fact explain.Fact) bool { return fact.Var == x }) {
			values = values.Minus(g.domains[x])
		}
	}
	places := slices.DeleteFunc(open, func(x *model.Var) bool { return len(g.domains[x].Intersect(values)) == 0 })
	if len(values) == 0 || len(places) > values.Size() {
		return "", 0
	}
	subject := wording.Values(g.vars[0], values, "and")
	switch {
	case len(places) == 0:
		return "there is no place for " + subject, 0
	case len(places) < values.Size():
		return subject + " must all be used, but can only go to " + namesInWords(places), values.Size()
	case len(places) == 1:
		return subject + " has no other place", 1
	default:
		return subject + " have no other places than " + namesInWords(places), len(places)
	}
}

// declaredValues names the variables that were declared with the values that others lose.
func (g allDifferent) declaredValues() string {
	var given Facts
	lost := g.lost()
	for _, x := range g.vars {
		if g.domains[x].Size() == 1 && g.domains[x].Within(lost) {
			given.facts = append(given.facts, explain.Fact{Var: x, Values: x.Domain})
		}
	}
	return given.String()
}

func namesInWords(vars []*model.Var) string {
	names := make([]string, len(vars))
	for i, x := range vars {
		names[i] = x.Name
	}
	return wording.LongList(names, "and")
}

// argumentOf words a step that uses one constraint as why does, or returns "". It is for a
// contradiction or a conclusion or two: each has an argument of its own.
func argumentOf(c model.Constraint, step explain.Step) string {
	const fewConclusions = 2
	if len(step.Conclusions) > fewConclusions || len(differentVars(c)) > 0 {
		return ""
	}
	facts, budget := make([]wording.Fact, len(step.Facts)), wording.Budget(proofBudget)
	for i, fact := range step.Facts {
		facts[i] = wording.Fact(fact)
	}
	if len(step.Conclusions) == 0 {
		finding, _ := wording.Find(c, wording.Fact{}, facts, &budget)
		return finding.Text
	}
	var texts []string
	for _, conclusion := range step.Conclusions {
		finding, _ := wording.Find(c, wording.Fact{Var: conclusion.Var, Values: conclusion.Before.Minus(conclusion.Values)}, facts, &budget)
		if finding.Text == "" {
			return ""
		}
		texts = append(texts, finding.Text)
	}
	return wording.Otherwise(strings.Join(slices.Compact(texts), "; "))
}

// Brief is String for use in a sentence: of each long list it keeps only the ends.
func (c Constraint) Brief() string {
	if c.node == nil {
		return c.String()
	}
	return wording.Name(c.node)
}
