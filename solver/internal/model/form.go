package model

import (
	"fmt"
	"strings"
	"unicode"
)

// Form is the written shape of a node.
type Form struct {
	Kind FormKind
	Name string
	Args []Node
}

// FormKind tells the shapes apart.
type FormKind uint8

// The shapes.
const (
	Leaf   FormKind = iota // Name
	Prefix                 // Name(Args...)
	Infix                  // Args[0] Name Args[1]
	Braces                 // {Args...}
	Alias                  // Args[0], which stands for the others
)

// Form implements Node, for a part that is only written.
func (f Form) Form() Form { return f }

// Call returns the form name(args...).
func Call(name string, args ...Node) Form { return Form{Prefix, name, args} }

// List is an argument that is a list of terms or of constraints.
type List[T Node] []T

// Form implements Node.
func (l List[T]) Form() Form {
	args := make([]Node, len(l))
	for i, n := range l {
		args[i] = n
	}
	return Call("list", args...)
}

// Terms is an argument that is a list of terms.
type Terms = List[Term]

// Ints is an argument that is a list of integers.
type Ints []int

// Form implements Node.
func (l Ints) Form() Form { return Terms(Consts(l)).Form() }

// Matrix is an argument that is a list of lists of integers.
type Matrix [][]int

// Form implements Node.
func (m Matrix) Form() Form {
	rows := make(List[Ints], len(m))
	for i, row := range m {
		rows[i] = row
	}
	return rows.Form()
}

// An abridger has a short form, for a reader.
type abridger interface{ abridged() Node }

func (m Matrix) abridged() Node {
	shown := ShownRows(len(m))
	if shown == len(m) {
		return m
	}
	form := m[:shown].Form()
	form.Args = append(form.Args, Word(fmt.Sprintf("... %d more", len(m)-shown)))
	return form
}

// ShownRows is how many rows of a table a reader is given: all of a few, and otherwise a sample.
func ShownRows(rows int) int {
	const few, sample = 5, 2
	if rows <= few {
		return rows
	}
	return sample
}

// Word is an argument written as it is, such as true, or a string with its quotes.
type Word string

// Form implements Node.
func (w Word) Form() Form { return Form{Kind: Leaf, Name: string(w)} }

// Quoted returns a string argument, with the language's escapes.
func Quoted(s string) Word {
	var b strings.Builder
	for _, r := range s {
		switch short := strings.IndexRune("\"\\\n\t\r", r); {
		case short >= 0:
			b.WriteString(`\` + `"\ntr`[short:short+1])
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u{%x}`, r)
		default:
			b.WriteRune(r)
		}
	}
	return Word(`"` + b.String() + `"`)
}

// External is an argument that belongs to the caller, such as a predicate or a relation.
// The caller recognises it when it formats a constraint.
type External struct{ fmt.Stringer }

// Form implements Node.
func (x External) Form() Form { return Form{Kind: Leaf, Name: x.String()} }

// abridged lets an argument that holds a table give its first rows, by a method Brief.
func (x External) abridged() Node {
	if long, ok := x.Stringer.(interface{ Brief() string }); ok {
		return Word(long.Brief())
	}
	return x
}

// Formatter writes nodes in the language's syntax.
type Formatter struct {
	// Rename, if set, may give the text of a variable, a set variable or an External.
	Rename func(leaf Node) (string, bool)
	// MaxLength, if not 0, cuts a longer text short with "...", and gives only the first rows of a table.
	MaxLength int
	// GoOn, if set, is asked before each argument, and may end the writing.
	GoOn func() bool
}

// Format returns the text of a node.
func (f Formatter) Format(n Node) string {
	var b strings.Builder
	f.write(&b, n, loosest)
	if text := []rune(b.String()); f.MaxLength > 0 && len(text) > f.MaxLength {
		return string(text[:f.MaxLength]) + "..."
	}
	return b.String()
}

// The levels of the infix operators, tightest first.
const (
	powerLevel = iota + 1
	productLevel
	sumLevel
	comparisonLevel
	connectorLevel
	loosest
)

func levelOf(operator string) int {
	switch operator {
	case "^":
		return powerLevel
	case "*", "/", "mod":
		return productLevel
	case "+", "-":
		return sumLevel
	case "and", "or", "implies", "ifOnlyIf":
		return connectorLevel
	default:
		return comparisonLevel
	}
}

// write adds n to b, in parentheses if its operator binds less tightly than the level allows.
func (f Formatter) write(b *strings.Builder, n Node, allowed int) {
	if f.MaxLength > 0 && b.Len() > 4*f.MaxLength {
		return
	}
	if _, external := n.(External); external && f.Rename != nil { // its own text may be long
		if name, ok := f.Rename(n); ok {
			b.WriteString(name)
			return
		}
	}
	if long, ok := n.(abridger); ok && f.MaxLength > 0 {
		n = long.abridged()
	}
	switch form := n.Form(); form.Kind {
	case Leaf:
		b.WriteString(f.leaf(n, form.Name, allowed))
	case Prefix:
		f.writeArguments(b, form.Name+"(", form.Args, ")")
	case Braces:
		f.writeArguments(b, "{", form.Args, "}")
	case Alias:
		f.write(b, form.Args[0], allowed)
	case Infix:
		f.writeInfix(b, form, allowed)
	}
}

func (f Formatter) writeArguments(b *strings.Builder, before string, args []Node, after string) {
	b.WriteString(before)
	for i, arg := range args {
		if f.GoOn != nil && !f.GoOn() {
			return
		}
		if i > 0 {
			b.WriteString(", ")
		}
		f.write(b, arg, loosest)
	}
	b.WriteString(after)
}

func (f Formatter) leaf(n Node, text string, allowed int) string {
	if c, ok := n.(Const); ok && c < 0 && allowed <= powerLevel {
		return "(" + text + ")"
	}
	if f.Rename != nil {
		if name, ok := f.Rename(n); ok {
			return name
		}
	}
	return text
}

func (f Formatter) writeInfix(b *strings.Builder, form Form, allowed int) {
	level := levelOf(form.Name)
	left, right := level, level-1
	if level >= comparisonLevel {
		left, right = sumLevel, sumLevel
	}
	if level > allowed {
		b.WriteString("(")
		defer b.WriteString(")")
	}
	f.write(b, form.Args[0], left)
	b.WriteString(" " + form.Name + " ")
	f.write(b, form.Args[1], right)
}
