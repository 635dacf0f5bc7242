package solver

import (
	"fmt"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// maxTextLength is where String cuts a long term or constraint short: five lines of a terminal.
const maxTextLength = 400

func text(n model.Node) string {
	if n == nil {
		return "nothing"
	}
	return model.Formatter{MaxLength: maxTextLength}.Format(n)
}

// String returns the term in the syntax of chocorepl's language, cut short if it is very long.
func (t Expr) String() string { return text(t.node) }

// String returns the constraint in the syntax of chocorepl's language, cut short if it is very long.
func (c Constraint) String() string { return text(c.node) }

// Format returns the whole text of the constraint. name gives the text of each variable,
// and of each relation, predicate or filter; "" keeps the usual one.
func (c Constraint) Format(name func(fmt.Stringer) string) string {
	return c.FormatWhile(nil, name)
}

// FormatWhile is Format for a constraint that may be very large. It asks goOn before each
// item of a list, unless that is nil, and leaves the text unfinished once that says no.
func (c Constraint) FormatWhile(goOn func() bool, name func(fmt.Stringer) string) string {
	if c.node == nil || c.err != nil {
		return c.String()
	}
	return c.problem.format(c.node, goOn, name)
}

// Format is [Constraint.Format] for a term.
func (t Expr) Format(name func(fmt.Stringer) string) string {
	if t.node == nil || t.err != nil {
		return t.String()
	}
	return t.problem.format(t.node, nil, name)
}

func (p *Problem) format(n model.Node, goOn func() bool, name func(fmt.Stringer) string) string {
	return model.Formatter{GoOn: goOn, Rename: func(leaf model.Node) (string, bool) {
		var text string
		switch leaf := leaf.(type) {
		case *model.Var:
			text = name(p.handleOf(leaf))
		case *model.SetVar:
			text = name(p.setHandleOf(leaf))
		case model.External:
			text = name(leaf.Stringer)
		}
		return text, text != ""
	}}.Format(n)
}

// WrittenAs returns c under another name: it prints as name(args...). Each argument
// is a Term, a *SetVar, a list from [List], or anything else that can print itself.
func (c Constraint) WrittenAs(name string, args ...fmt.Stringer) Constraint {
	var o operands
	return o.newConstraint(&model.Decomposition{Written: model.Call(name, argumentNodes(args)...), Body: o.constraint(c)})
}

// List returns a list of arguments for [Constraint.WrittenAs].
func List[T fmt.Stringer](items []T) fmt.Stringer { return argumentList(argumentNodes(items)) }

type argumentList model.List[model.Node]

func (l argumentList) String() string { return text(model.List[model.Node](l)) }

func argumentNodes[T fmt.Stringer](args []T) []model.Node {
	nodes := make([]model.Node, len(args))
	for i, arg := range args {
		var o operands
		switch arg := fmt.Stringer(arg).(type) {
		case Constraint:
			nodes[i] = o.constraint(arg)
		case Term:
			nodes[i] = o.term(arg)
		case *SetVar:
			nodes[i] = o.set(arg)
		case argumentList:
			nodes[i] = model.List[model.Node](arg)
		default:
			nodes[i] = model.External{Stringer: arg}
		}
	}
	return nodes
}

// handleOf returns the public face of a variable, or a stand-in if its creation was undone.
func (p *Problem) handleOf(x *model.Var) *IntVar {
	if x.Index < len(p.handles) && p.handles[x.Index].decl == x {
		return p.handles[x.Index]
	}
	return &IntVar{decl: x, problem: p, err: undoneError(x)}
}

func (p *Problem) setHandleOf(s *model.SetVar) *SetVar {
	if s.Index < len(p.setVars) && p.setVars[s.Index].decl == s {
		return p.setVars[s.Index]
	}
	return &SetVar{decl: s, problem: p, err: undoneError(s)}
}
