package value

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/chocorepl/chocorepl/session/limit"
)

// A Printer writes values as the language shows them.
type Printer struct {
	// Custom, if set, is asked first about every value but a number or a string.
	Custom func(v Value) (text string, ok bool, err error)
	// Poll, if set, is called before each element of a collection, and stops the printing with an error.
	Poll func() error

	text  []byte
	depth int
	brief int // if not 0, stop with errEnough after this many bytes
}

var errEnough = errors.New("enough printed")

// Print returns the form of ~S: strings in quotes.
func (p Printer) Print(v Value) (string, error) {
	err := p.value(v)
	return string(p.text), err
}

// Princ returns the form of ~A: strings and characters bare, and a collection without brackets.
func (p Printer) Princ(v Value) (string, error) {
	switch v := v.(type) {
	case string:
		return v, nil
	case Char:
		return string(rune(v)), nil
	case Symbol:
		return string(v), nil
	case *List, *Set:
		items, _ := stored(v)
		err := p.items("", items, "")
		return string(p.text), err
	}
	return p.Print(v)
}

// Brief returns the printed form of v, cut to fit in a message.
func Brief(v Value) string { return Printer{}.Cut(v, 60) }

// Cut is Print that stops with "..." after some characters, or at an error.
func (p Printer) Cut(v Value, width int) string {
	p.brief = width * utf8.UTFMax
	text, err := p.Print(v)
	if runes := []rune(text); len(runes) > width || err != nil {
		return string(runes[:min(len(runes), width)]) + "..."
	}
	return text
}

func (p *Printer) write(text string) error {
	if p.brief > 0 && len(p.text)+len(text) > p.brief {
		p.text = append(p.text, text[:p.brief-len(p.text)]...)
		return errEnough
	}
	p.text = append(p.text, text...)
	return limit.CheckText(len(p.text))
}

func (p *Printer) value(v Value) error {
	switch v := v.(type) {
	case int:
		return p.write(strconv.Itoa(v))
	case float64:
		return p.write(formatFloat(v))
	case string:
		return p.write(Quote(v))
	}
	if p.Custom != nil {
		switch text, ok, err := p.Custom(v); {
		case err != nil:
			return err
		case ok:
			return p.write(text)
		}
	}
	switch v := v.(type) {
	case *List:
		return p.list(v)
	case *Set:
		if v.Of != nil {
			return p.items("set<"+v.Of.String()+">(", v.Items(), ")")
		}
		return p.items("{", v.Items(), "}")
	case *Tuple:
		return p.items("tuple(", v.Items, ")")
	case *Record:
		return p.record(v)
	case lengthy:
		return p.piecewise(v)
	}
	return p.write(atom(v))
}

// A lengthy value asks goOn before each piece of its text, and cuts the text short once that says no.
type lengthy interface {
	StringWhile(goOn func() bool) string
}

func (p *Printer) piecewise(v lengthy) (err error) {
	pieces := 0
	text := v.StringWhile(func() bool {
		if p.Poll != nil {
			err = p.Poll()
		}
		pieces++
		return err == nil && (p.brief == 0 || pieces <= p.brief)
	})
	if err != nil {
		return err
	}
	return p.write(Visible(text))
}

func (p *Printer) list(l *List) error {
	switch {
	case l == Nil:
		return p.write("nil")
	case l.Array:
		return p.items("array(", l.Items, ")")
	case l.Of != nil:
		return p.items("list<"+l.Of.String()+">(", l.Items, ")")
	}
	return p.items("(", l.Items, ")")
}

func (p *Printer) record(r *Record) error {
	if len(r.values) == 0 {
		return p.write("{:}")
	}
	return p.members("{", r.Keys(), r.values, "}")
}

func (p *Printer) items(opener string, items []Value, closer string) error {
	return p.members(opener, nil, items, closer)
}

// members writes each item after its key, if there are keys.
func (p *Printer) members(opener string, keys []string, items []Value, closer string) error {
	p.depth++
	limit.Descend(p.depth)
	if p.depth > limit.Nesting {
		return &limit.Error{What: "nesting", Max: limit.Nesting, Unit: "levels; does the collection contain itself?"}
	}
	err := p.write(opener)
	for i := 0; i < len(items) && err == nil; i++ {
		if p.Poll != nil {
			err = p.Poll()
		}
		if i > 0 && err == nil {
			err = p.write(", ")
		}
		if keys != nil && err == nil {
			err = p.write(Quote(keys[i]) + ": ")
		}
		if err == nil {
			err = p.value(items[i])
		}
	}
	if err != nil {
		return err
	}
	p.depth--
	return p.write(closer)
}

func atom(v Value) string {
	switch v := v.(type) {
	case bool:
		return strconv.FormatBool(v)
	case Char:
		return "'" + escape(string(rune(v)), "'") + "'"
	case Symbol:
		return Visible(string(v))
	case *Table:
		return v.Name
	case *Object:
		if v.Name != "" {
			return Visible(v.Name)
		}
		return "<" + v.Class.Name + ">"
	case Prose:
		return VisibleText(v.String())
	case interface{ String() string }:
		return Visible(v.String())
	}
	return "unknown"
}

func formatFloat(x float64) string {
	if size := math.Abs(x); size != 0 && (size < 1e-5 || size >= 1e21) || math.IsNaN(x) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}
