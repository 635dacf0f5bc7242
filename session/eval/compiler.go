package eval

import (
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A stmt is compiled code. It finds its locals in the interpreter's frame.
type stmt func() (Value, error)

// A compiler turns one top-level form or one method into a stmt.
type compiler struct {
	in            *Interp
	locals        map[string]*local
	innermost     *local
	slots         int // the size of the frame
	inMethod      bool
	outermostUsed int             // the lowest slot that the current body uses
	mentions      map[string]bool // the globals and functions named so far

	nesting, weight int // of Go stack: here, and at the deepest point
}

// A local is a variable in a frame.
type local struct {
	name     string
	slot     int
	class    *value.Class // if its declared type is checked
	outer    *local       // the one declared before it
	shadowed *local       // the one of the same name that it hides
}

// A temporary is a value that the compiler has put in a slot, as a syntax node.
type temporary struct {
	syntax.Span
	slot int
}

func newCompiler(in *Interp) *compiler {
	return &compiler{in: in, locals: map[string]*local{}, mentions: map[string]bool{}}
}

func (c *compiler) nextSlot() int {
	if c.innermost == nil {
		return 0
	}
	return c.innermost.slot + 1
}

// declare adds a local to the scope; a temporary has the name "".
func (c *compiler) declare(name string) *local {
	l := &local{name: name, slot: c.nextSlot(), outer: c.innermost, shadowed: c.locals[name]}
	c.locals[name], c.innermost = l, l
	c.slots = max(c.slots, l.slot+1)
	return l
}

// scope returns the function that forgets the locals declared from now on.
func (c *compiler) scope() (end func()) {
	outer := c.innermost
	return func() {
		for l := c.innermost; l != outer; l = l.outer {
			c.locals[l.name] = l.shadowed
		}
		c.innermost = outer
	}
}

// nest accounts for a Go frame that will be on the stack while the code compiled next runs.
func (c *compiler) nest(weight int) (end func()) {
	c.nesting += weight
	c.weight = max(c.weight, c.nesting)
	return func() { c.nesting -= weight }
}

// local returns the local of that name, or nil.
func (c *compiler) local(name string) *local {
	l := c.locals[name]
	if l != nil {
		c.outermostUsed = min(c.outermostUsed, l.slot)
	}
	return l
}

func (c *compiler) global(name string) *Global {
	c.mentions[name] = true
	return c.in.Global(name)
}

func (c *compiler) function(name string) *Function {
	c.mentions[name] = true
	return c.in.Function(name)
}

// compileBody compiles a method's or a lambda's code in the current scope.
func (c *compiler) compileBody(params []syntax.Variable, code syntax.Node) *body {
	defer c.scope()()
	inMethod := c.inMethod
	c.inMethod = true
	b := &body{first: c.nextSlot()}
	for _, param := range params {
		c.declare(param.Name)
	}
	outermost := c.outermostUsed
	c.outermostUsed = b.first
	b.run = c.statement(code)
	b.captures = c.outermostUsed < b.first
	c.outermostUsed = min(outermost, c.outermostUsed)
	b.slots, b.weight = c.slots, c.weight+nativeWeight
	c.inMethod = inMethod
	return b
}

func (c *compiler) statements(nodes []syntax.Node) []stmt {
	list := make([]stmt, len(nodes))
	for i, n := range nodes {
		list[i] = c.statement(n)
	}
	return list
}

func evalAll(list []stmt) ([]Value, error) {
	values := make([]Value, len(list))
	for i, run := range list {
		var err error
		if values[i], err = run(); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func always(v Value) stmt { return func() (Value, error) { return v, nil } }
