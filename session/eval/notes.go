package eval

import (
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// A builtin such as assert can tell the values of the parts of its first argument. Each is noted in
// a slot of the frame as it is computed, so nothing is evaluated twice.

// A Note is a part of an argument, and the value that it had last.
type Note struct {
	Source string
	Value  Value
}

type notedPart struct {
	source string
	slot   int
}

// unreached is in the slot of a part that was not evaluated.
type unreached struct{}

// noteParts chooses the parts of n to note: the operands of its comparisons and calls, and the variables in those.
func (c *compiler) noteParts(n syntax.Node, isOperand, inOperand bool, depth int) {
	const deepest, most = 6, 24 // more could not be read in one message
	var parts []syntax.Node
	operands := false
	switch n := n.(type) {
	case *syntax.Literal:
		return
	case *syntax.Name:
		isOperand = depth > 0
	case *syntax.Logic:
		parts = n.Operands
	case *syntax.Comprehension:
		if n.Kind == "forall" {
			parts = []syntax.Node{n.Test}
		}
	case *syntax.Index:
		parts = n.Indices
	case *syntax.Call:
		connective := slices.Contains([]string{"not", "and", "or", "implies"}, n.Name)
		parts, operands = n.Args, !connective && !inOperand
	}
	if isOperand && len(c.notes) < most {
		slot := c.declare("").slot
		c.noted[n], c.notes = slot, append(c.notes, notedPart{n.At().Text(), slot})
	}
	for i := 0; i < len(parts) && depth < deepest; i++ {
		c.noteParts(parts[i], operands, inOperand || operands, depth+1)
	}
}

// noting compiles the first argument of the call at s.
func (c *compiler) noting(s *site) stmt {
	outer := c.notes
	defer func() { c.notes = outer }()
	c.notes = nil
	if c.noted == nil {
		c.noted = map[syntax.Node]int{}
	}
	c.noteParts(s.args[0], false, false, 0)
	s.notes = c.notes
	return c.program(s.args[0].At(), func() tree { return c.notingAfresh(c.lower(s.args[0])) })
}

// notingAfresh makes a tree start without notes, so that none is left from an earlier turn of a loop.
func (c *compiler) notingAfresh(t tree) tree {
	in, notes := c.in, c.notes
	if notes == nil {
		return t
	}
	return inOrder(embed(func() (Value, error) {
		for _, note := range notes {
			in.frame[note.slot] = unreached{}
		}
		return nil, nil
	}), t)
}

// Notes returns the parts of the first argument of a Noting builtin, once it has been evaluated.
func (c *Call) Notes() (notes []Note) {
	for _, part := range c.site.notes {
		v := c.frame[part.slot]
		repeated := slices.ContainsFunc(notes, func(n Note) bool { return n.Source == part.source })
		if _, absent := v.(unreached); !absent && !repeated {
			notes = append(notes, Note{part.source, v})
		}
	}
	return notes
}
