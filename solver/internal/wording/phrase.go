package wording

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Value writes a value of a term: as its label, if it has one.
func Value(t model.Term, v int) string {
	if x, isVar := t.(*model.Var); isVar {
		if label, found := x.Label(v); found {
			return label
		}
	}
	return strconv.Itoa(v)
}

// Values writes some values of a term, as in "1, 3 or 5 to 9". The term may be nil.
func Values(t model.Term, values model.ValueSet, conjunction string) string {
	const longRun = 4
	x, isVar := t.(*model.Var)
	var items []string
	for _, r := range values {
		if r.Hi-r.Lo >= longRun && (!isVar || x.Labels == nil) {
			items = append(items, fmt.Sprintf("%d to %d", r.Lo, r.Hi))
			continue
		}
		for v := r.Lo; v <= r.Hi; v++ {
			items = append(items, Value(t, v))
		}
	}
	return LongList(items, conjunction)
}

// Predicate returns the shortest way to finish "x is", for some of its declared values.
func Predicate(x *model.Var, values model.ValueSet) string {
	const fewValues, fewDeclared = 2, 20 // few enough to list; small enough to think of value by value
	declared := model.ValueSet(x.Domain)
	excluded, lo, hi := declared.Minus(values), values.Min(), values.Max()
	exact := slices.Equal(model.Between(lo, hi).Intersect(declared), values)
	listable := min(values.Size(), excluded.Size()) <= fewValues && declared.Size() <= fewDeclared
	switch {
	case len(excluded) == 0 || lo == hi:
		return Values(x, values, "or")
	case !exact || listable || x.Labels != nil:
	case hi == declared.Max():
		return fmt.Sprint("at least ", lo)
	case lo == declared.Min():
		return fmt.Sprint("at most ", hi)
	default:
		return fmt.Sprintf("from %d to %d", lo, hi)
	}
	if values.Size() < excluded.Size() {
		return Values(x, values, "or")
	}
	return "not " + Values(x, excluded, "or")
}

// List writes items as "a, b and c". Past what a sentence can hold, it counts the rest.
func List(items []string, conjunction string) string { return listOf(items, conjunction, 9) }

// LongList is List for a line that has nothing else.
func LongList(items []string, conjunction string) string { return listOf(items, conjunction, 40) }

func listOf(items []string, conjunction string, most int) string {
	if len(items) > most {
		items = append(slices.Clip(items[:most-1]), fmt.Sprintf("%d more", len(items)-most+1))
	}
	last := len(items) - 1
	if last <= 0 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// briefLength leaves room on a line of 80 columns for a fact and the start of its argument.
const briefLength = 48

// Name writes a term or a constraint. Of a long one it keeps the ends of each list.
func Name(n model.Node) string {
	if text, fits := fitted(n, briefLength); fits {
		return text
	}
	return model.Formatter{MaxLength: 2 * briefLength}.Format(elided{n})
}

func fitted(n model.Node, length int) (text string, fits bool) {
	text = model.Formatter{MaxLength: length}.Format(n)
	return text, utf8.RuneCountInString(text) <= length
}

// elided is a node whose lists of more than three items are written as their first and their last.
type elided struct{ model.Node }

func (n elided) Form() model.Form {
	form := n.Node.Form()
	args := form.Args
	if last := len(args) - 1; form.Name == "list" && last >= 3 {
		args = []model.Node{args[0], model.Word("..."), args[last]}
	}
	form.Args = make([]model.Node, len(args))
	for i, arg := range args {
		form.Args[i] = arg
		if _, isConst := arg.(model.Const); !isConst { // a constant may need parentheses
			form.Args[i] = elided{arg}
		}
	}
	return form
}

// Names writes some terms as "a, b and c".
func Names(terms []model.Term) string {
	names := make([]string, len(terms))
	for i, t := range terms {
		names[i] = Name(t)
	}
	return List(names, "and")
}

// Verb returns a verb for one subject or several, as in "runs" or "run", or "would run" if that is only supposed.
func Verb(stem string, subjects int, supposed bool) string {
	switch {
	case supposed:
		return "would " + stem
	case stem == "be" && subjects == 1:
		return "is"
	case stem == "be":
		return "are"
	case subjects == 1:
		return stem + "s"
	default:
		return stem
	}
}

// Be returns the form of "to be" for some terms.
func Be(e model.Evidence, terms ...model.Term) string {
	return Verb("be", len(terms), slices.ContainsFunc(terms, func(t model.Term) bool { return e.Supposes(t) }))
}

// Otherwise fits an argument to follow a positive claim, if it is about what would happen without it.
func Otherwise(argument string) string {
	if strings.Contains(argument, "ould ") && !strings.Contains(argument, " in the way") {
		return "otherwise " + argument
	}
	return argument
}

// Describe says what is known of a term, as in "x is at least 3".
func Describe(e model.Evidence, t model.Term) string {
	values := e.Values(t)
	e.State(t, values)
	predicate := Values(t, values, "or")
	if x, isVar := t.(*model.Var); isVar && x.Definition == nil {
		predicate = Predicate(x, values)
	}
	if strings.HasPrefix(predicate, "not ") && e.Supposes(t) { // a supposition reads better in the positive
		predicate = Values(t, values, "or")
	}
	return Name(t) + " " + Be(e, t) + " " + predicate
}

// maxAddends is as many numbers as a reader will add up.
const maxAddends = 10

// Addition writes numbers with their total, as in "2 + 3 = 5", or the total alone if they are one or many.
func Addition(numbers []int) string {
	total, parts := 0, []string{}
	for _, n := range numbers {
		total, parts = total+n, append(parts, strconv.Itoa(n))
	}
	if len(parts) < 2 || len(parts) > maxAddends {
		return strconv.Itoa(total)
	}
	return strings.Join(parts, " + ") + " = " + strconv.Itoa(total)
}

// AtLeast returns the integers from v up, for a statement.
func AtLeast(v int) model.ValueSet { return model.Between(v, arith.Huge) }

// AtMost returns the integers up to v, for a statement.
func AtMost(v int) model.ValueSet { return model.Between(-arith.Huge, v) }
