package library

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// slotsOf returns the slots of an object, isa first, or nil for any other value.
func slotsOf(c *call, x any) []eval.Local {
	if !value.ObjectClass.Contains(x) {
		return nil
	}
	slots := []eval.Local{{Name: "isa", Value: value.ClassOf(x)}}
	add := func(name string, v any) {
		if !slices.ContainsFunc(slots, func(s eval.Local) bool { return s.Name == name }) {
			slots = append(slots, eval.Local{Name: name, Value: v})
		}
	}
	for _, topic := range c.Topics() {
		for _, slot := range topic.Slots {
			if slot.Class.Contains(x) && value.ClassOf(x).SlotIndex(slot.Name) < 0 {
				add(slot.Name, slot.Get(c.Interp, x))
			}
		}
	}
	if o, ok := x.(*value.Object); ok {
		for i, slot := range o.Class.Slots {
			add(slot.Name, o.Field(i))
		}
	}
	return slots
}

func show(c *call, x any) error {
	slots := slotsOf(c, x)
	if slots == nil {
		return printLine(c, "", x, " is a "+strings.Trim(value.ClassOf(x).Name, "{}"))
	}
	for _, slot := range slots {
		if err := printLine(c, slot.Name+": ", slot.Value, ""); err != nil {
			return err
		}
	}
	return nil
}

func printLine(c *call, before string, v any, after string) error {
	text, err := c.Printer().Print(v)
	if err != nil {
		return err
	}
	return c.Print(before + text + after + "\n")
}

// An inspector walks from a value into its parts.
type inspector struct {
	c    *call
	path []any // from the first value to the present one
}

func inspect(c *call) error {
	s, walk := session.Of(c.Interp), inspector{c, []any{c.Args[0]}}
	err := walk.list()
	for err == nil && s.Attended() && len(walk.path) > 0 {
		var line string
		line, err = s.Ask("inspect> ")
		if err != nil || line == "q" {
			break
		}
		err = walk.obey(line)
	}
	return err
}

// parts returns the slots or the members of the present value. A member has no name.
func (w *inspector) parts() []eval.Local {
	x := w.path[len(w.path)-1]
	parts := slotsOf(w.c, x)
	if members, err := value.Items(x); err == nil {
		for _, member := range members {
			parts = append(parts, eval.Local{Value: member})
		}
	}
	return parts
}

func (w *inspector) list() error {
	const mostLines, width = 200, 200
	parts := w.parts()
	if len(parts) == 0 {
		return show(w.c, w.path[len(w.path)-1])
	}
	var text strings.Builder
	for i, part := range parts[:min(len(parts), mostLines)] {
		if part.Name != "" {
			part.Name += " = "
		}
		fmt.Fprintf(&text, "%d: %s%s\n", i+1, part.Name, w.c.Printer().Cut(part.Value, width))
	}
	if len(parts) > mostLines {
		fmt.Fprintf(&text, "... up to %d\n", len(parts))
	}
	return w.c.Print(text.String())
}

// obey does what the user typed. It returns only a failure to print.
func (w *inspector) obey(line string) error {
	if line == "up" {
		w.path = w.path[:len(w.path)-1]
		if len(w.path) == 0 {
			return nil
		}
		return w.list()
	}
	form, _, _ := syntax.ReadFirst(syntax.NewFile("inspect", 1, line), w.c.Vocabulary) // nil is no command either
	put, isPut := form.(*syntax.Call)
	if isPut && put.Name == "put" && len(put.Args) == 2 {
		form = put.Args[0]
	}
	item, err := w.item(form)
	switch {
	case err != nil:
		return w.c.Print(err.Error() + "\n")
	case isPut:
		return w.keep(item, put.Args[1])
	}
	w.path = append(w.path, item)
	return w.list()
}

var errInspectorCommand = errors.New("type a number or a name to go in, up to go back, put(n, name) to keep an item, or q")

// item returns what a number or a name stands for.
func (w *inspector) item(n syntax.Node) (any, error) {
	parts := w.parts()
	switch n := n.(type) {
	case *syntax.Literal:
		i, err := value.Position(n.Value, len(parts))
		if err != nil {
			return nil, err
		}
		return parts[i].Value, nil
	case *syntax.Name:
		if g := w.c.Global(n.Name); g.User() {
			return g.Value, nil
		}
		if i := slices.IndexFunc(parts, func(p eval.Local) bool { return p.Name == n.Name }); i >= 0 {
			return parts[i].Value, nil
		}
	}
	return nil, errInspectorCommand
}

func (w *inspector) keep(item any, target syntax.Node) error {
	name, ok := target.(*syntax.Name)
	if !ok {
		return w.c.Print(errInspectorCommand.Error() + "\n")
	}
	w.c.SetGlobal(name.Name, item, name.Span)
	return printLine(w.c, name.Name+" = ", item, "")
}
