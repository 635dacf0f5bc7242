package eval

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// This file words the errors and warnings that name a beginner's slip.

// Names lists, sorted, every name that means something outside a method.
func (in *Interp) Names() []string {
	names := slices.Concat(syntax.Keywords(), slices.Collect(maps.Keys(in.library.builtins)),
		slices.Collect(maps.Keys(in.library.classes)), slices.Collect(maps.Keys(in.library.variables)))
	for name, g := range in.globals {
		if g.user {
			names = append(names, name)
		}
	}
	for name, f := range in.functions {
		if f.hasUser || f.declared {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// SlotNames lists, sorted, the slots of every class.
func (in *Interp) SlotNames() []string {
	names := slices.Collect(maps.Keys(in.library.slots))
	for name, f := range in.functions {
		if f.isSlot() {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Suggest returns "; did you mean x?" for the candidate nearest to name, or "" if none is near.
func Suggest(name string, candidates []string) string {
	switch nearest := Nearest(name, candidates); {
	case nearest == "":
		return ""
	case strings.EqualFold(nearest, name):
		return "; did you mean " + nearest + "? Case matters"
	default:
		return "; did you mean " + nearest + "?"
	}
}

// Nearest returns the candidate that name is most likely a slip for, or "" if none is near.
func Nearest(name string, candidates []string) string {
	best, tolerated := "", min(len(name)/3, 3)+1
	for _, candidate := range candidates {
		if candidate == name || max(len(candidate)-len(name), len(name)-len(candidate)) > 3 || len(name) > 100 {
			continue
		}
		if strings.EqualFold(candidate, name) {
			return candidate
		}
		a, b := strings.ToLower(name), strings.ToLower(candidate)
		distance := levenshtein.ComputeDistance(a, b)
		if distance == 2 && sortedLetters(a) == sortedLetters(b) { // two letters swapped
			distance = 1
		}
		if distance < tolerated {
			best, tolerated = candidate, distance
		}
	}
	return best
}

func sortedLetters(s string) string { return string(slices.Sorted(slices.Values([]rune(s)))) }

// closedClass is the error for a class declared below a type that has no subclasses.
func closedClass(t value.Type) error {
	return fmt.Errorf("a class cannot be declared below %s; %s", t, cmp.Or(value.Bound(t).Instead, "try object"))
}

// absentNames are parts of CLAIRE that chocorepl does without.
var absentNames = []string{"externC", "shell"}

// undefinedAt is undefined for a name that may be the start of a signed one, misspelt or never declared.
func (in *Interp) undefinedAt(name string, at syntax.Span, scope *local, advice string) error {
	run := ""
	if at.File != nil {
		run = syntax.RunAt(at.File.Text[at.From:])
	}
	if run == "" || run == name || advice != "" {
		return in.locate(in.undefined(name, scope, advice), at)
	}
	candidates := append(scope.names(), in.Names()...)
	if nearest := Nearest(run, candidates); syntax.IsSigned(nearest) {
		return in.locate(fmt.Errorf("%s is not defined; did you mean %s?", run, nearest), at)
	}
	if Nearest(name, candidates) == "" {
		advice = fmt.Sprintf("nor is %s, and signs belong to a name only where it is declared", run)
	}
	return in.locate(in.undefined(name, scope, advice), at)
}

func (in *Interp) undefined(name string, scope *local, advice string) error {
	if advice == "" && slices.Contains(absentNames, name) {
		return fmt.Errorf("%s is not defined; CLAIRE has it, but chocorepl does not", name)
	}
	var candidates []string
	for l := scope; l != nil; l = l.outer {
		if l.name != "" {
			candidates = append(candidates, l.name)
		}
	}
	if advice == "" {
		advice = Suggest(name, append(candidates, in.Names()...))
		if advice == "" && in.Synonym != nil && in.Synonym(name) != "" {
			advice = "; did you mean " + in.Synonym(name) + "?"
		}
	} else {
		advice = Suggest(name, candidates) + "; " + advice
	}
	return errors.New(name + " is not defined" + strings.Replace(advice, "?; ", "? Or: ", 1))
}

// A noSlotError is worded late, because x.f tries the method f(x) after it.
type noSlotError struct {
	in   *Interp
	name string
	x    Value
}

func (e *noSlotError) Error() string {
	if _, keyed := e.x.(*value.Record); keyed {
		return fmt.Sprintf("a record has keys, not slots; write r[%s]", value.Quote(e.name))
	}
	var slots []string
	for _, name := range e.in.SlotNames() {
		if _, ok, _ := e.in.readSlot(e.in.Function(name), e.x, true); ok {
			slots = append(slots, name)
		}
	}
	advice := Suggest(e.name, slots)
	if advice == "" && len(slots) > 0 {
		advice = "; it has " + strings.Join(slots, ", ")
	}
	return fmt.Sprintf("%s has no slot %s%s", value.Brief(e.x), e.name, advice)
}

func (in *Interp) noMethod(s *site, f *Function, args []Value) error {
	if !f.exists() {
		switch {
		case s.global != nil && value.ClassOf(s.global.Value) == value.ClassClass:
			return fmt.Errorf("%s is a class; name each slot, as in %[1]s(slot = value)", f.Name)
		case s.local != nil || s.global != nil && s.global.defined:
			return fmt.Errorf("%s is a variable, not a method; an index goes in square brackets", f.Name)
		}
		return in.undefined(f.Name, nil, "")
	}
	advice := ""
	if f.Name == "%" && len(args) == 2 && !value.CollectionClass.Contains(args[1]) && !value.ClassOf(args[1]).User {
		advice = "; `%` tests membership, and the remainder is `mod`"
	}
	switch f.Name + describe(args) {
	case "+(string, string)", "+(string, integer)", "/+(string, integer)":
		advice = "; join strings with `/+`, after string!(n) for a number"
	}
	for i, arg := range s.args {
		if call, ok := arg.(*syntax.Call); ok && call.Infix && call.Name == "=" && value.ClassOf(args[i]) == value.BooleanClass {
			advice = "; `=` compares two values, write `==` to state a constraint"
		}
	}
	return fmt.Errorf("%s does not apply to %s%s\nIt takes:%s", f.Name, describe(args), advice, signatures(f))
}

// describe lists the types of some arguments.
func describe(args []Value) string {
	const most = 8
	var names []string
	for _, arg := range args[:min(len(args), most)] {
		names = append(names, TypeName(arg))
	}
	if len(args) > most {
		names = append(names, "...")
	}
	return "(" + strings.Join(names, ", ") + ")"
}

// TypeName names the class of v and, for a list or a set, those of its elements.
func TypeName(v Value) string {
	name := func(v Value) string { return strings.Trim(value.ClassOf(v).Name, "{}") }
	if class := value.ClassOf(v); class != value.ListClass && class != value.SetClass {
		return name(v)
	}
	var elements []string
	for _, item := range related(v) {
		if !slices.Contains(elements, name(item)) {
			elements = append(elements, name(item))
		}
	}
	if len(elements) == 0 {
		return name(v)
	}
	return name(v) + "[" + strings.Join(elements, " U ") + "]"
}

func signatures(f *Function) string {
	var text strings.Builder
	for _, m := range f.methods {
		text.WriteString("\n  " + m.Signature())
	}
	return text.String()
}

// A Wasted host is pointless unless something is done with it, like a constraint that is not posted.
type Wasted interface {
	value.Host
	// Wasted returns the warning for a statement that made the value and dropped it, or "".
	Wasted() string
}

// dropped compiles a statement whose value nobody uses, and warns if it can have no other purpose.
func (c *compiler) dropped(n syntax.Node) stmt {
	return c.nested(n, func(n syntax.Node) stmt { return c.program(n.At(), func() tree { return c.lowerDropped(n) }) })
}

// lowerDropped is lower for a node whose value is dropped.
func (c *compiler) lowerDropped(n syntax.Node) tree {
	defer c.deepen()()
	if c.lowering > deepestTree {
		return embed(c.dropped(n))
	}
	switch n := n.(type) {
	case *syntax.Sequence:
		return c.sequence(n, c.lowerDropped)
	case *syntax.Let:
		return c.let(n, c.lowerDropped)
	case *syntax.If:
		return c.ifElse(n, c.lowerDropped)
	case *syntax.Call:
		if _, _, ok := syntax.Setting(n); ok {
			return embed(c.comparisonForAssignment(n, func(Value) bool { return true }))
		}
		return c.warningOfWaste(n, c.function(n.Name))
	case *syntax.Comprehension:
		return c.warningOfWaste(n, &Function{})
	}
	return c.lower(n)
}

// warningOfWaste lowers n, and warns once if the builtin f gives a value that is pointless unless it is used.
func (c *compiler) warningOfWaste(n syntax.Node, f *Function) tree {
	in, t, warned := c.in, c.lower(n), false
	if f.hasUser {
		return t
	}
	return in.mapped(t, func(v Value) (Value, error) {
		if w, ok := v.(Wasted); ok && !warned && !f.hasUser && w.Wasted() != "" {
			warned = true
			in.WarnAt(n.At(), w.Wasted())
		}
		return v, nil
	})
}

// truthOf returns the test of a call's result as a condition. It warns once if a comparison gave a constraint.
func (c *compiler) truthOf(n *syntax.Call) func(any) bool {
	if !slices.Contains([]string{"==", "!==", "<>", "<", "<=", ">", ">="}, n.Name) {
		return value.Truth
	}
	in, warned := c.in, false
	return func(v any) bool {
		if _, ok := v.(Wasted); ok && !warned {
			warned = true
			in.WarnAt(n.Span, "this makes a constraint, which as a condition always holds; to test a variable, use getValue, getInf or getSup")
		}
		return value.Truth(v)
	}
}

// shown compiles a form whose value the user will see.
func (c *compiler) shown(n syntax.Node) stmt {
	if name, right, ok := syntax.Setting(n); ok {
		_, literal := right.(*syntax.Literal)
		variable := !c.in.Global(name.Name).constant
		return c.comparisonForAssignment(n.(*syntax.Call), func(v Value) bool { return v == false && literal && variable })
	}
	switch n.(type) {
	case *syntax.Call, *syntax.Comprehension:
		return c.dropped(n) // showing a constraint does not post it
	}
	return c.statement(n)
}

// comparisonForAssignment compiles `x = e` where `x := e` may have been meant.
func (c *compiler) comparisonForAssignment(n *syntax.Call, suspect func(result Value) bool) stmt {
	name, right, _ := syntax.Setting(n)
	in, s, warned := c.in, c.site(n), false
	var left Value
	advice := fmt.Sprintf("`=` compares; to give %s a value, write `%[1]s := …`", name.Name)
	run := c.program(n.Span, func() tree {
		return operate(func() (Value, error) {
			args := in.machine.popSeveral(2)
			left = args[0]
			return in.call2(s, args[0], args[1])
		}, c.name(name, advice), c.lower(right))
	})
	return func() (Value, error) {
		v, err := run()
		if err == nil && !warned && suspect(v) {
			warned = true
			if _, isVariable := left.(Nameable); isVariable {
				advice = fmt.Sprintf("`=` compares; to constrain %s, write `post(pb, %[1]s == …)`", name.Name)
			}
			in.WarnAt(n.NameAt, advice)
		}
		return v, err
	}
}
