package flatzinc

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var rounds = flag.Int("rounds", 40, "random models for each builtin")

// unknown is a variable of a random model.
type unknown struct {
	name    string
	sort    byte // x, b or s, as in a signature
	choices []datum
	hidden  bool
	now     datum
}

// expression is the text of an argument, and its value under the current assignment.
type expression struct {
	text  string
	value func() datum
}

// randomModel is a small FlatZinc model together with its meaning.
type randomModel struct {
	*rand.Rand
	meanings     map[string]meaning
	unknowns     []*unknown
	assignments  int
	large        bool // some constants pass the limit on values
	hiddenOneIn  int
	declarations string
	constraints  string
	tests        []func() bool
}

func newRandomModel(seed int) *randomModel {
	return &randomModel{Rand: rand.New(rand.NewPCG(uint64(seed), 1)), meanings: meanings(), assignments: 1, hiddenOneIn: 5}
}

func (m *randomModel) someValues(lo, hi int) (values []int) {
	for v := lo; v <= hi; v++ {
		if m.IntN(4) > 0 {
			values = append(values, v)
		}
	}
	return values
}

func show(sort byte, d datum) string {
	switch sort {
	case 'b':
		return strconv.FormatBool(d.n == 1)
	case 's':
		return string(appendSet(nil, setOf(d.set)))
	default:
		return strconv.Itoa(d.n)
	}
}

func constant(sort byte, d datum) expression {
	return expression{show(sort, d), func() datum { return d }}
}

func (m *randomModel) declare(sort byte) *unknown {
	u := &unknown{name: fmt.Sprintf("%c%d", sort, len(m.unknowns)), sort: sort, hidden: m.IntN(m.hiddenOneIn) == 0}
	lo := m.IntN(4) - 2
	values, domain := []int{0, 1}, "bool"
	if sort != 'b' {
		values = append(m.someValues(lo, lo+m.IntN(3)), lo+1+m.IntN(3))
		values = slices.Compact(slices.Sorted(slices.Values(values)))
		domain = show('s', datum{set: values})
	}
	if sort == 's' {
		domain, u.choices = "set of "+domain, []datum{{}}
	}
	for _, v := range values {
		if sort != 's' {
			u.choices = append(u.choices, datum{n: v})
			continue
		}
		for _, without := range u.choices {
			u.choices = append(u.choices, datum{set: append(slices.Clone(without.set), v)})
		}
	}
	annotation := "output_var"
	if u.hidden {
		annotation = "var_is_introduced"
	}
	m.declarations += fmt.Sprintf("var %s: %s :: %s;\n", domain, u.name, annotation)
	m.unknowns, m.assignments = append(m.unknowns, u), m.assignments*len(u.choices)
	return u
}

// scalar returns a constant, a new variable or an old one.
func (m *randomModel) scalar(letter byte) expression {
	const maxAssignments = 300
	old := slices.DeleteFunc(slices.Clone(m.unknowns), func(u *unknown) bool {
		return u.sort != letter && (letter != 'x' || u.sort != 'b')
	})
	var u *unknown
	switch variable := strings.IndexByte("xbs", letter) >= 0 && m.IntN(6) > 0 && (!m.large || m.IntN(3) > 0); {
	case variable && len(old) > 0 && (m.assignments > maxAssignments || m.IntN(3) == 0):
		u = old[m.IntN(len(old))]
	case variable && m.assignments <= maxAssignments:
		u = m.declare(letter)
	case letter == 'b':
		return constant('b', datum{n: m.IntN(2)})
	case letter == 's' || letter == 'c':
		return constant('s', datum{set: m.someValues(m.IntN(3)-1, m.IntN(4))})
	case m.large && m.IntN(2) == 0:
		return constant('x', datum{n: []int{1 << 31, 1 << 31, -1 << 31}[m.IntN(3)]})
	default:
		return constant('x', datum{n: []int{-2, -1, -1, 0, 1, 1, 1, 2, 3}[m.IntN(9)]})
	}
	return expression{u.name, func() datum { return u.now }}
}

func listOf(length int, element func() expression) expression {
	elements, texts := make([]expression, length), make([]string, length)
	for i := range elements {
		elements[i] = element()
		texts[i] = elements[i].text
	}
	return expression{"[" + strings.Join(texts, ", ") + "]", func() (d datum) {
		for _, e := range elements {
			d.list = append(d.list, e.value())
		}
		return d
	}}
}

func (m *randomModel) arguments(b builtin) []expression {
	length := 1 + m.IntN(4)
	if strings.Contains(b.name, "bool") && m.IntN(8) == 0 {
		length = 0
	}
	args := make([]expression, len(b.signature))
	for i, letter := range []byte(b.signature) {
		if letter >= 'a' {
			args[i] = m.scalar(letter)
		} else {
			args[i] = listOf(length, func() expression { return m.scalar(letter | 0x20) })
		}
	}
	// Some arguments must be well formed.
	small := func() expression { return constant('x', datum{n: m.IntN(3)}) }
	size := func() expression { return []expression{small(), m.scalar('b')}[m.IntN(2)] }
	switch b.name {
	case "fzn_cumulative":
		args[1], args[2] = listOf(length, size), listOf(length, size)
	case "fzn_disjunctive", "fzn_disjunctive_strict":
		args[1] = listOf(length, size)
	case "fzn_diffn":
		args[2], args[3] = listOf(length, size), listOf(length, size)
	case "chocorepl_bin_packing_load":
		args[3] = listOf(length, small)
	case "chocorepl_table":
		args[1] = listOf(length*m.IntN(8), small)
	case "array_set_element":
		args[1] = listOf(length, func() expression { return m.scalar('c') })
	case "chocorepl_regular":
		args[1], args[2] = constant('x', datum{n: 3}), listOf(6, small)
		args[3], args[4] = constant('x', datum{n: 1}), constant('s', datum{set: m.someValues(1, 2)})
	}
	return args
}

func (m *randomModel) constrain(b builtin) {
	args, name, form := m.arguments(b), b.name, form(m.IntN(3))
	control, holds := constant('b', datum{n: 1}), m.meanings[b.name]
	all := listOf(len(args), func() (e expression) { e, args = args[0], args[1:]; return e })
	text := all.text[1 : len(all.text)-1]
	if form != plain {
		control = m.scalar('b')
		text += ", " + control.text
	}
	if form == halfReified {
		name += "_imp"
	} else if form == reified && !b.connective {
		name += "_reif"
	}
	m.constraints += fmt.Sprintf("constraint %s(%s)%s;\n", name, text, []string{"", "", " :: domain", " :: bounds"}[m.IntN(4)])
	m.tests = append(m.tests, func() bool {
		on := control.value().n == 1
		return form == halfReified && !on || on == holds(all.value().list)
	})
}

// enumerate adds the text of each solution, with the objective's value in it.
func (m *randomModel) enumerate(from int, objective expression, found map[string]int) {
	if from < len(m.unknowns) {
		for _, d := range m.unknowns[from].choices {
			m.unknowns[from].now = d
			m.enumerate(from+1, objective, found)
		}
		return
	}
	if slices.ContainsFunc(m.tests, func(holds func() bool) bool { return !holds() }) {
		return
	}
	text := ""
	for _, u := range m.unknowns {
		if !u.hidden {
			text += u.name + " = " + show(u.sort, u.now) + ";\n"
		}
	}
	if best, known := found[text]; !known || objective.value().n > best {
		found[text] = objective.value().n
	}
}

// check compares all the solutions, and the best, with those of brute force.
func (m *randomModel) check(t *testing.T) (satisfiable bool) {
	t.Helper()
	m.large = false
	objective, found := m.scalar('x'), map[string]int{}
	m.enumerate(0, objective, found)
	want, ending := slices.Sorted(maps.Keys(found)), "==========\n"
	if len(want) == 0 {
		ending = "=====UNSATISFIABLE=====\n"
	}
	text := m.declarations + m.constraints
	for _, flags := range []string{"-a", "-a -f"} {
		got, last := solutionsOf(t, text+"solve satisfy;", flags)
		slices.Sort(got)
		if !slices.Equal(got, want) || last != ending {
			t.Fatalf("%s with %s gives\n%q and %s, not\n%q", text, flags, got, last, want)
		}
	}
	for _, flags := range []string{"", "-f"} {
		got, last := solutionsOf(t, text+"solve maximize "+objective.text+";", flags)
		if last != ending || len(want) > 0 && (!slices.Contains(want, got[0]) || found[got[0]] != slices.Max(slices.Collect(maps.Values(found)))) {
			t.Fatalf("%s maximising %s with %q gives %q and %s, among %v", text, objective.text, flags, got, last, found)
		}
	}
	return len(want) > 0
}

// tested returns the builtins but those that need the dimensions of an output array.
func tested() []builtin {
	return slices.DeleteFunc(slices.Clone(builtins), func(b builtin) bool { return strings.Contains(b.name, "element2d") })
}

func TestEachBuiltinAgainstBruteForce(t *testing.T) {
	for i, b := range tested() {
		t.Run(b.name, func(t *testing.T) {
			satisfiable := false
			for round := range *rounds {
				m := newRandomModel(round*len(builtins) + i)
				m.constrain(b)
				satisfiable = m.check(t) || satisfiable
			}
			if !satisfiable {
				t.Error("no model had a solution")
			}
		})
	}
}

// The presolve works on constraints that share variables.
func TestMixedModelsAgainstBruteForce(t *testing.T) {
	byName, all := builtinsByName(), tested()
	common := strings.Fields("int_eq int_ne int_le int_lt int_lin_eq int_lin_le bool2int bool_eq bool_not bool_lin_eq bool_clause set_in")
	for round := range 25 * *rounds {
		m := newRandomModel(round)
		for range 1 + m.IntN(4) {
			m.constrain(builtins[byName[common[m.IntN(len(common))]]])
		}
		m.constrain(all[m.IntN(len(all))])
		m.check(t)
	}
}

func TestLargeConstantsAgainstBruteForce(t *testing.T) {
	for i, b := range tested() {
		// A product of two large constants passes the limit on sums, and an array has no large first index.
		if !strings.ContainsAny(b.signature, "xX") || b.linear != nil || strings.Contains(b.signature, "Xn") {
			continue
		}
		t.Run(b.name, func(t *testing.T) {
			for round := range *rounds / 2 {
				m := newRandomModel(round*len(builtins) + i)
				m.large = true
				m.constrain(b)
				if b.name != "int_times" || strings.Count(m.constraints, "2147483648") < 2 {
					m.check(t)
				}
			}
		})
	}
}
