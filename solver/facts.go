package solver

import (
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/explain"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// Facts are statements about one variable each, such as "x is not 3". The zero value has none.
type Facts struct {
	problem *Problem
	facts   []explain.Fact
}

// Len returns the number of facts. For a set variable, each value is one.
func (f Facts) Len() int { return len(f.facts) }

// Constraints returns each fact as a constraint.
func (f Facts) Constraints() (constraints []Constraint) {
	for _, fact := range f.facts {
		constraints = append(constraints, f.problem.constraintOf(constraintOfFact(fact)))
	}
	return constraints
}

func constraintOfFact(fact explain.Fact) model.Constraint {
	x, lo := fact.Var, fact.Values.Min()
	compare := func(op model.Comparator, v int) model.Constraint {
		return &model.Comparison{Op: op, Left: x, Right: model.Const(v)}
	}
	switch {
	case x.Set != nil && lo == 1:
		return model.MemberOf(x.Set, model.Const(x.Element))
	case x.Set != nil:
		return model.NotMemberOf(x.Set, model.Const(x.Element))
	case fact.Values.Size() == 1:
		return compare(model.Equal, lo)
	}
	var parts []model.Constraint
	for _, gone := range fact.Excluded() {
		switch {
		case gone.Lo == gone.Hi:
			parts = append(parts, compare(model.NotEqual, gone.Lo))
		case gone.Hi < lo:
			parts = append(parts, compare(model.Greater, gone.Hi))
		case gone.Lo > fact.Values.Max():
			parts = append(parts, compare(model.Less, gone.Lo))
		default:
			parts = append(parts, model.Or(compare(model.Less, gone.Lo), compare(model.Greater, gone.Hi)))
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return model.And(parts...)
}

// String returns the sentences, on one line.
func (f Facts) String() string { return strings.Join(f.Sentences(), "; ") }

// Sentences returns the facts in English. Those that say the same of several variables share
// one, as in "a and b are not 3", and so do the variables that have their value.
func (f Facts) Sentences() []string {
	var values []string
	var predicates, sets sharedPhrases
	for _, fact := range f.facts {
		switch x := fact.Var; {
		case x.Set != nil && fact.Values.Min() == 1:
			sets.add(x.Set.Name+" contains", strconv.Itoa(x.Element))
		case x.Set != nil:
			sets.add(x.Set.Name+" lacks", strconv.Itoa(x.Element))
		case fact.Values.Size() == 1:
			values = append(values, x.Name+" is "+wording.Value(x, fact.Values.Min()))
		default:
			predicates.add(wording.Predicate(x, fact.Values), x.Name)
		}
	}
	var sentences []string
	if len(values) > 0 {
		sentences = append(sentences, wording.LongList(values, "and"))
	}
	for _, predicate := range predicates.phrases {
		names, verb := predicates.items[predicate], " is "
		if len(names) > 1 {
			verb = " are "
		}
		sentences = append(sentences, wording.LongList(names, "and")+verb+predicate)
	}
	for _, subject := range sets.phrases {
		sentences = append(sentences, subject+" "+wording.LongList(sets.items[subject], "and"))
	}
	return sentences
}

// sharedPhrases gathers the items of each phrase, in order of appearance.
type sharedPhrases struct {
	phrases []string
	items   map[string][]string
}

func (s *sharedPhrases) add(phrase, item string) {
	if s.items == nil {
		s.items = map[string][]string{}
	}
	if s.items[phrase] == nil {
		s.phrases = append(s.phrases, phrase)
	}
	s.items[phrase] = append(s.items[phrase], item)
}
