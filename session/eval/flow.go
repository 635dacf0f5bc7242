package eval

import (
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// This file lowers the statements that join the program of their expressions, so that one start of the VM
// serves them all. Each takes the function that lowers its result, which differs if that is dropped.

func (c *compiler) sequence(n *syntax.Sequence, result func(syntax.Node) tree) tree {
	if len(n.Items) == 0 {
		return constant(value.Nil)
	}
	last := len(n.Items) - 1
	items := make([]tree, 0, len(n.Items))
	for _, item := range n.Items[:last] {
		if err := c.in.Poll(); err != nil { // a huge form takes seconds to compile
			panic(err)
		}
		items = append(items, c.lowerDropped(item))
	}
	return inOrder(append(items, result(n.Items[last]))...)
}

func (c *compiler) ifElse(n *syntax.If, result func(syntax.Node) tree) tree {
	test, then := c.test(n.Test), result(n.Then)
	if n.Else == nil { // a test that fails leaves its false
		return shortCircuit("&&", []tree{test, then})
	}
	return conditional(test, then, result(n.Else))
}

func (c *compiler) let(n *syntax.Let, result func(syntax.Node) tree) tree {
	defer c.scope()()
	in, steps := c.in, make([]tree, len(n.Bindings)+1)
	for i, b := range n.Bindings {
		var variables binder // declared only after the value, which must not see them
		steps[i] = c.using(b.Value, func(v Value) (Value, error) {
			if variables.plain {
				in.frame[variables.first] = v
				return nil, nil
			}
			return nil, in.bindParts(&variables, v)
		})
		variables = c.bind(b, syntax.Span{File: n.File, From: b.Value.At().To, To: n.To})
	}
	steps[len(n.Bindings)] = result(n.Body)
	return inOrder(steps...)
}

func (c *compiler) whileLoop(n *syntax.While) tree {
	in, leaves := c.in, c.leaves
	goesOn := in.mapped(c.test(n.Test), func(holds Value) (Value, error) {
		if err := in.Poll(); err != nil {
			return nil, in.locate(err, n.Span)
		}
		return holds.(bool) != n.Until, nil
	})
	var loop tree
	if body := c.lowerDropped(n.Body); n.Until {
		loop = repeat(inOrder(body, goesOn), constant(nil))
	} else {
		loop = repeat(goesOn, body)
	}
	if c.leaves == leaves {
		return loop
	}
	// A break stops the program that it is in, so this loop needs its own.
	c.weight += programWeight
	run := c.program(n.Span, func() tree { return loop })
	return embed(func() (Value, error) { return in.loopResult(run()) })
}
