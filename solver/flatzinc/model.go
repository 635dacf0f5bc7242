package flatzinc

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/chocorepl/chocorepl/solver"
)

// model is a FlatZinc file as read. Its bulk holds no pointers, so the garbage collector skips it.
type model struct {
	source
	vars        []variable
	setVars     []setVariable
	sets        []intSet     // the constant sets
	elements    []value      // of all arrays and argument lists
	annotations []annotation // the ones that values refer to
	constraints []constraint
	outputs     []output
	warnings    []string

	goal      solver.Goal // FirstSolution, Minimize or Maximize
	objective value
	strategy  []value // the annotations of the solve item

	// These are kept only for a model that will be explored.
	remarks     map[int32]remark    // by the place of their constraint
	arrays      []output            // of variables, with the names that the model gave them
	definitions map[int]*constraint // by root variable: what stands for one that is not made

	infeasible bool // some domain is empty
}

// kind is the type of a value. That of an array also has the bits of all its elements.
type kind uint16

const (
	boolConst kind = 1 << iota
	intConst
	boolVar
	intVar
	setConst
	setVar
	floatConst
	stringConst
	annotationCall
	array
	nested // an array in an array

	anyConst = boolConst | intConst
	anyBool  = boolConst | boolVar
	anyInt   = anyConst | boolVar | intVar // a Boolean is 0 or 1
	anySet   = setConst | setVar
)

// value is an expression of the file.
type value struct {
	kind   kind
	length int32 // of an array
	n      int   // a constant, or a place in the model's list for its kind
}

func number(n int) value { return value{kind: intConst, n: n} }

// float returns a constant as an annotation needs it.
func (v value) float() float64 {
	if v.is(floatConst) {
		return math.Float64frombits(uint64(v.n))
	}
	return float64(v.n)
}

func (v value) is(k kind) bool { return v.kind&^k == 0 }

func (v value) isArrayOf(k kind) bool { return v.kind&array != 0 && v.is(array|k) }

func (m *model) list(v value) []value { return m.elements[v.n : v.n+int(v.length)] }

// variable is an integer or Boolean variable.
type variable struct {
	name    string
	at      int32 // where it is declared
	domain  intSet
	alias   int32 // the variable that it was merged with, or itself
	visible bool  // it is printed, or the model's author declared it
	defined bool  // a constraint gives it its value
	// A Boolean that only says whether another variable passes a test needs no variable of its own.
	meaning test
	tested  bool // it is the subject of such a meaning
}

// setVariable is one Boolean variable for each value that the set may contain.
type setVariable struct {
	universe []int
	first    int // the variable of universe[0]; the others follow
}

// annotation is a name with its arguments, if it has any.
type annotation struct {
	name string
	args []value
	at   int32
}

// constraint is a call of a builtin.
type constraint struct {
	args    value
	control value // the Boolean of a reified form
	at      int32
	builtin uint8
	form    form
	level   solver.Consistency
}

// remark is what the annotations of a constraint tell a reader.
type remark struct {
	name    string
	defines value
}

// form is the way in which a constraint holds.
type form uint8

const (
	plain       form = iota
	reified          // exactly when its control does
	halfReified      // at least when its control does
	absorbed         // the presolve has put it into the variables
)

// output is a variable or an array that each solution shows.
type output struct {
	name    string
	value   value
	boolean bool
	indexes []solver.Range // of an array
}

// root returns the variable that stands for all those merged with x.
func (m *model) root(x int) int {
	for int(m.vars[x].alias) != x {
		v := &m.vars[x]
		v.alias = m.vars[v.alias].alias
		x = int(v.alias)
	}
	return x
}

// eachVariable visits the root variables of a value, or of its elements, each time that they appear.
func (m *model) eachVariable(v value, visit func(x int)) {
	if v.kind&array != 0 {
		for _, element := range m.list(v) {
			m.eachVariable(element, visit)
		}
		return
	}
	from, to := m.variablesOf(v)
	for x := from; x < to; x++ {
		visit(m.root(x))
	}
}

// resolve returns what an integer or a Boolean has become: a constant, or a root variable.
func (m *model) resolve(v value) value {
	if v.is(anyConst) {
		return v
	}
	v.n = m.root(v.n)
	if d := m.vars[v.n].domain; d.min() == d.max() {
		return number(d.min())
	}
	return v
}

func (m *model) domainOf(v value) intSet {
	if v.is(anyConst) {
		return interval(v.n, v.n)
	}
	return m.vars[m.root(v.n)].domain
}

// restrict keeps an integer or a Boolean within a set.
func (m *model) restrict(v value, allowed intSet) {
	switch left := m.domainOf(v).intersect(allowed); {
	case len(left) == 0:
		m.infeasible = true
	case !v.is(anyConst):
		m.vars[m.root(v.n)].domain = left
	}
}

// source is the text of a file.
type source struct{ name, text string }

// errorAt returns an error that starts with the file, line and column of an offset.
func (s source) errorAt(offset int32, format string, args ...any) error {
	before := s.text[:offset]
	line := strings.Count(before, "\n") + 1
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	return fmt.Errorf("%s:%d:%d: %w", s.name, line, column, fmt.Errorf(format, args...))
}

// maxWarnings keeps a file full of unknown annotations from flooding the terminal.
const maxWarnings = 20

func (m *model) warn(offset int32, format string, args ...any) {
	if len(m.warnings) < maxWarnings {
		m.warnings = append(m.warnings, m.errorAt(offset, format, args...).Error())
	}
}
