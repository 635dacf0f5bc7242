package eval

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A Call is a call in progress, as a builtin sees it. The arguments fit the
// signature, and have been converted where a set stood for a list, a list for a
// set or an integer for a float. A builtin must keep neither the Call nor Args.
type Call struct {
	*Interp
	Args []Value

	method *Method
	site   *site
	locals []Value // of a user's method
	fromGo site    // stands for the site when Go code makes the call
}

// Name is the spelling under which the builtin was called.
func (c *Call) Name() string { return c.method.Name }

// Int returns argument i, an integer.
func (c *Call) Int(i int) int { return c.Args[i].(int) }

// Str returns argument i, a string.
func (c *Call) Str(i int) string { return c.Args[i].(string) }

// Bool returns argument i, a boolean.
func (c *Call) Bool(i int) bool { return c.Args[i].(bool) }

// Items returns the elements of argument i, a list, a set or a tuple. They must not be changed.
func (c *Call) Items(i int) []Value {
	items, _ := value.Items(c.Args[i])
	return items
}

// Ints returns a copy of argument i, a list or a set of integers.
func (c *Call) Ints(i int) []int { return Slice[int](c.Args[i]) }

// Slice copies a collection whose elements are all of Go type T.
func Slice[T any](collection Value) []T {
	items, err := value.Items(collection)
	if err != nil {
		panic(err) // only the limit on size, given the signature
	}
	typed := make([]T, len(items))
	for i, item := range items {
		typed[i] = item.(T)
	}
	return typed
}

// Span is the place of the call; its Text is the call as written. For a call
// made from Go it is that of the nearest call written by the user.
func (c *Call) Span() syntax.Span { return c.site.at }

// ArgSpan is the place of argument i, or the zero Span if the call was not written out.
func (c *Call) ArgSpan(i int) syntax.Span {
	if i >= len(c.site.args) {
		return syntax.Span{}
	}
	return c.site.args[i].At()
}

// ArgName returns the name that was written as argument i, or "" for anything else.
func (c *Call) ArgName(i int) string {
	if i < len(c.site.args) {
		if name, ok := c.site.args[i].(*syntax.Name); ok {
			return name.Name
		}
	}
	return ""
}

// ArgOperator returns the operator or the function that argument i was written with, or "".
func (c *Call) ArgOperator(i int) string {
	if i >= len(c.site.args) {
		return ""
	}
	switch n := c.site.args[i].(type) {
	case *syntax.Name:
		return c.vacuous.operator(c.Args[min(i, len(c.Args)):], "")
	case *syntax.Call:
		if !n.Infix && n.Name != "not" {
			return c.vacuous.operator(c.Args[min(i, len(c.Args)):], n.Name)
		}
	}
	return operatorOf(c.site.args[i])
}

func operatorOf(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Call:
		return n.Name
	case *syntax.Logic:
		if n.And {
			return "&"
		}
		return "|"
	case *syntax.Comprehension: // forall or exists, unless its body can only be a test
		if inner := operatorOf(n.Test); slices.Contains([]string{"=", "&", "|", "not"}, inner) {
			return inner
		}
		return n.Kind
	}
	return ""
}

// NumArgs counts the arguments, of a lazy builtin too.
func (c *Call) NumArgs() int { return max(len(c.Args), len(c.site.thunks)) }

// Eval evaluates argument i of a lazy builtin and checks it against the signature.
func (c *Call) Eval(i int) (Value, error) {
	if i < len(c.Args) {
		return c.Args[i], nil
	}
	v, err := c.site.thunks[i]()
	if err == nil && i < len(c.method.params) && !value.Fits(c.method.params[i], v) {
		err = fmt.Errorf("%s does not fit argument %d of %s", value.Brief(v), i+1, c.method.Signature())
	}
	return v, err
}

// Warn prints a warning that points at the call.
func (c *Call) Warn(format string, args ...any) { c.WarnAt(c.Span(), fmt.Sprintf(format, args...)) }

// WarnOnce is Warn, unless this place in the source has had its warning.
func (c *Call) WarnOnce(message string) {
	if !c.site.warned {
		c.site.warned = true
		c.WarnAt(c.Span(), message)
	}
}

// Void is what a builtin without a result returns, with its error if any.
func Void(err error) (Value, error) { return value.Nil, err }

// AtTopLevel reports whether the call is made outside any method.
func (c *Call) AtTopLevel() bool { return c.depth == 1 }
