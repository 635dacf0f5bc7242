package session

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A Source writes the forms that rebuild some methods, with all that they need: other
// methods, classes, and the present values of globals, tables and objects.
type Source struct {
	// Host returns the text of a value of the solver, or "" if it has none.
	Host func(value.Host) string

	interp      *eval.Interp
	roots       []value.Value
	definitions []*eval.Definition
	names       map[string]int // those that are taken, with the last number tried after each
	objects     map[*value.Object]string
	unfilled    []*value.Object // made, but their slots are still to be written
	forms       []string
	depth       int
	err         error
}

// NewSource prepares the source of some method values and objects.
func (s *Session) NewSource(methods []value.Value) *Source {
	src := &Source{interp: s.interp, roots: methods, definitions: s.interp.Needs(methods...), names: map[string]int{}, objects: map[*value.Object]string{}}
	for _, name := range syntax.Keywords() {
		src.names[name] = 1
	}
	for _, m := range methods {
		src.checkMethod(m)
	}
	first := map[string]*eval.Definition{}
	for _, d := range src.definitions {
		src.names[d.Name] = 1
		if first[d.Name] == nil {
			first[d.Name] = d
		} else if d.Clashes(first[d.Name]) {
			src.fail(fmt.Errorf("it uses two different definitions of %s, one from a loaded problem", d.Name))
		}
	}
	return src
}

func (s *Source) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *Source) checkMethod(m value.Value) {
	if eval.Captures(m) {
		s.fail(fmt.Errorf("%s uses local variables from around it; make them globals", value.Brief(m)))
	}
}

// Name returns a global name for v, as near to the wanted one as can be. No builtin
// or definition has it, and it is never returned again.
func (s *Source) Name(wanted string, v value.Value) string {
	if s.names[wanted] > 0 {
		holds := func(d *eval.Definition) bool { return d.Name == wanted && d.Global() != nil && d.Global().Value == v }
		if i := slices.IndexFunc(s.definitions, holds); i >= 0 {
			s.definitions = slices.Delete(s.definitions, i, i+1) // the caller defines it
			return wanted
		}
	}
	words := strings.FieldsFunc(wanted, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && (r < '0' || r > '9') })
	stem := strings.Join(words, "_")
	if stem == "" || unicode.IsDigit(rune(stem[0])) {
		stem = "v" + stem
	}
	name := stem
	for s.names[name] > 0 || s.interp.IsBuiltin(name) || s.interp.Vocabulary.IsOperator(name) {
		s.names[stem] = max(s.names[stem], 1) + 1
		name = stem + "_" + strconv.Itoa(s.names[stem])
	}
	s.names[name] = 1
	return name
}

// Definitions returns the forms that the methods need, or the first thing that could not be written.
func (s *Source) Definitions() ([]string, error) {
	// A type may mention a number that was assigned again later.
	isNumber := func(d *eval.Definition) bool {
		return d.Global() != nil && value.ClassOf(d.Global().Value) == value.IntegerClass
	}
	for _, numbers := range []bool{true, false} {
		for _, d := range s.definitions {
			if isNumber(d) == numbers && d.Kind != eval.RuleDefinition {
				s.define(d)
			}
		}
	}
	for _, d := range s.definitions {
		switch d.Kind {
		case eval.TableDefinition:
			s.fillTable(d.Global().Value.(*value.Table))
		case eval.ClassDefinition:
			for _, instance := range d.Global().Value.(*value.Class).Instances {
				s.literal(instance)
			}
		}
	}
	for _, root := range s.roots {
		if o, ok := root.(*value.Object); ok {
			s.Object(o)
		}
	}
	for ; len(s.unfilled) > 0; s.unfilled = s.unfilled[1:] {
		o := s.unfilled[0]
		for i, slot := range o.Class.Slots {
			if v := o.Field(i); v != nil {
				s.assign(s.objects[o]+"."+slot.Name+" :=", v)
			}
		}
	}
	for _, d := range s.definitions {
		if d.Kind == eval.RuleDefinition { // last, or giving the values would fire them
			s.define(d)
		}
	}
	return s.forms, s.err
}

func (s *Source) define(d *eval.Definition) {
	switch d.Kind {
	case eval.VariableDefinition:
		s.assign(d.Name+" :=", d.Global().Value)
	case eval.ConstantDefinition:
		if o, ok := d.Global().Value.(*value.Object); ok && o.Name == d.Name {
			s.Object(o)
		} else {
			s.assign(d.Name+" ::", d.Global().Value)
		}
	default:
		s.forms = append(s.forms, d.Source)
	}
}

func (s *Source) assign(target string, v value.Value) {
	text := s.literal(v) // which may add the forms that make its objects
	s.forms = append(s.forms, target+" "+text)
}

func (s *Source) fillTable(table *value.Table) {
	var cells []string
	for indexes, v := range table.Written() {
		cells = append(cells, s.enclose(table.Name+"[", indexes, "] := ")+s.literal(v))
	}
	slices.Sort(cells)
	s.forms = append(s.forms, cells...)
}

// literal returns an expression whose value is a copy of v.
func (s *Source) literal(v value.Value) string {
	switch v := v.(type) {
	case *value.List:
		if v.Array {
			return s.enclose("array!(list(", v.Items, "))")
		}
		return s.enclose(typed("list", v.Of), v.Items, ")")
	case *value.Set:
		return s.enclose(typed("set", v.Of), v.Items(), ")")
	case *value.Tuple:
		return s.enclose("tuple(", v.Items, ")")
	case *value.Record:
		return s.enclose("makeRecord(", []value.Value{value.ListOf(v.Keys()), value.NewList(v.Values()), v.Loose()}, ")")
	case *value.Object:
		return s.Object(v)
	case value.Symbol:
		return "symbol!(" + value.Quote(string(v)) + ")"
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			s.fail(fmt.Errorf("it needs %v, which cannot be written", v))
		}
	case *eval.Method:
		s.checkMethod(v)
	case *eval.Function:
	case value.Host:
		text := s.Host(v)
		if text == "" {
			s.fail(fmt.Errorf("it needs %s, which is not part of it", value.Brief(v)))
		}
		return text
	}
	text, err := value.Printer{}.Print(v)
	s.fail(err)
	return text
}

func typed(collection string, of value.Type) string {
	if of == nil {
		return collection + "("
	}
	return collection + "<" + of.String() + ">("
}

func (s *Source) enclose(opener string, items []value.Value, closer string) string {
	s.depth++
	limit.Descend(s.depth)
	if s.depth > limit.Nesting {
		s.fail(errors.New("it needs a collection that contains itself"))
	}
	texts := make([]string, len(items))
	for i := 0; i < len(items) && s.err == nil; i++ {
		texts[i] = s.literal(items[i])
	}
	s.depth--
	return opener + strings.Join(texts, ", ") + closer
}

// Object returns the name of an object, and makes it at its first mention. Its slots
// come later, since objects may refer to one another.
func (s *Source) Object(o *value.Object) string {
	if s.objects[o] == "" {
		s.objects[o] = o.Name
		if o.Name == "" {
			s.objects[o] = s.Name(strings.ToLower(o.Class.Name), nil)
		}
		s.forms = append(s.forms, s.objects[o]+" :: "+o.Class.Name+"()")
		s.unfilled = append(s.unfilled, o)
	}
	return s.objects[o]
}
