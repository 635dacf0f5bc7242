package eval

import (
	"github.com/chocorepl/chocorepl/session/limit"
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
	outermostUsed int                 // the lowest slot that the current body uses
	mentions      map[string]bool     // the globals and functions named so far
	wantedAsTest  syntax.Node         // the node about to be compiled, if only its truth is wanted
	declared      []*local            // in the current body
	noted         map[syntax.Node]int // the slot that keeps the value of each of these
	leaves        int                 // counts the breaks and returns so far
	notes         []notedPart         // of the argument being compiled

	depth           int // of statements
	lowering        int // of the current program's tree
	nesting, weight int // of Go stack: here, and at the deepest point
}

// A local is a variable in a frame.
type local struct {
	name     string
	slot     int
	class    *value.Class // if its declared type is checked
	outer    *local       // the one declared before it
	shadowed *local       // the one of the same name that it hides
	seen     syntax.Span  // where a debugger shows it; the zero Span for all of its body
}

// names lists, by slot, l and the locals declared before it.
func (l *local) names() []string {
	if l == nil {
		return nil
	}
	names := make([]string, l.slot+1)
	for ; l != nil; l = l.outer {
		names[l.slot] = l.name
	}
	return names
}

// A temporary is a value that the compiler has put in a slot, as a syntax node.
type temporary struct {
	syntax.Span
	slot int
}

// A lenient node is x.slot where the slot may be unknown.
type lenient struct{ *syntax.Dot }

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
	c.declared = append(c.declared, l)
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
	outer := c.nesting
	c.nesting += weight
	c.weight = max(c.weight, c.nesting)
	return func() { c.nesting = outer }
}

// descend counts a level of statements.
func (c *compiler) descend() (end func()) {
	c.depth++
	limit.Descend(c.depth)
	return func() { c.depth-- }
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
	b, declared := &body{first: c.nextSlot(), params: len(params)}, c.declared
	c.declared = nil
	for _, param := range params {
		c.declare(param.Name)
	}
	outermost := c.outermostUsed
	c.outermostUsed = b.first
	b.run = c.statement(code)
	b.captures = c.outermostUsed < b.first
	c.outermostUsed = min(outermost, c.outermostUsed)
	b.slots, b.weight = c.slots, c.weight+nativeWeight
	b.locals, c.declared, c.inMethod = c.declared, declared, inMethod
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
		v, err := run()
		if err != nil {
			return nil, err
		}
		values[i] = v
	}
	return values, nil
}

func always(v Value) stmt { return func() (Value, error) { return v, nil } }
