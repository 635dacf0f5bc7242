package library

import (
	"fmt"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

const exampleClass = "Task <: object(hours:integer, after:list[Task])\nt := Task(hours = 2)\n"

var ObjectsTopic = eval.Topic{
	Name:    "objects",
	Doc:     "Objects, classes and methods as values.",
	Classes: []*value.Class{eval.RuleClass, value.NewOpenClass("Ephemeral", value.EphemeralClass)},
	Slots: []eval.HostSlot{
		{Class: value.ThingClass, Name: "name", Type: "symbol", Doc: "The name that it was bound to.", Get: nameOfThing},
		{Class: value.ClassClass, Name: "name", Type: "symbol", Doc: "The name of the class.", Get: nameOfThing},
		{Class: value.ObjectClass, Name: "isa", Type: "class", Doc: "The class of the object.",
			Get: func(_ *eval.Interp, x any) any { return value.ClassOf(x) }},
		{Class: value.ClassClass, Name: "instances", Type: "list", Doc: "The instances, those of subclasses too.",
			Get: func(_ *eval.Interp, x any) any { return value.ListOf(x.(*value.Class).Instances) }},
		{Class: value.ClassClass, Name: "superclass", Type: "class", Doc: "The parent class.", Get: parentOfClass},
		{Class: value.IntervalClass, Name: "arg1", Type: "integer", Doc: "The lower end.",
			Get: func(_ *eval.Interp, x any) any { return x.(value.Interval).Lo }},
		{Class: value.IntervalClass, Name: "arg2", Type: "integer", Doc: "The upper end.",
			Get: func(_ *eval.Interp, x any) any { return x.(value.Interval).Hi }},
	},
	Builtins: []eval.Builtin{{
		Name:       "get",
		Aliases:    []string{"read"},
		Signatures: []string{"(slot:any, x:object) : any"},
		Doc:        "The value of a slot, even if it is unknown.",
		Example:    exampleClass + "get(hours, t)",
		Fn:         getSlot,
	}, {
		Name:       "write",
		Signatures: []string{"(slot:any, x:object, v:any) : void"},
		Doc:        "The same as x.slot := v.",
		Example:    exampleClass + "write(hours, t, 5)",
		Fn:         onSlot(func(c *call, slot *eval.Function) error { return c.SetSlot(slot, c.Args[1], c.Args[2]) }),
	}, {
		Name:       "put",
		Signatures: []string{"(slot:any, x:object, v:any) : void"},
		Doc:        "Does x.slot := v, but fires no rule and leaves an inverse alone.",
		Example:    exampleClass + "put(hours, t, 5)",
		Fn:         onSlot(func(c *call, slot *eval.Function) error { return c.PutSlot(slot, c.Args[1], c.Args[2]) }),
	}, {
		Name:       "add",
		Signatures: []string{"(slot:any, x:object, v:any) : void"},
		Doc:        "The same as x.slot :add v.",
		Example:    exampleClass + "add(after, t, Task())",
		Fn:         onSlot(func(c *call, slot *eval.Function) error { return c.ChangeMembers(slot, c.Args[1], c.Args[2], true) }),
	}, {
		Name:       "delete",
		Signatures: []string{"(slot:any, x:object, v:any) : void"},
		Doc:        "The same as x.slot :delete v.",
		Example:    exampleClass + "delete(after, t, t)",
		Fn:         onSlot(func(c *call, slot *eval.Function) error { return c.ChangeMembers(slot, c.Args[1], c.Args[2], false) }),
	}, {
		Name:       "erase",
		Signatures: []string{"(slot:any, x:object) : void"},
		Doc:        "Makes a slot unknown, or empty if it holds a list or a set. It fires no rule.",
		Example:    exampleClass + "erase(hours, t)",
		Fn: onSlot(func(c *call, slot *eval.Function) error {
			old, err := c.Slot(slot, c.Args[1])
			if err != nil {
				return err
			}
			return c.ResetSlot(slot, c.Args[1], value.EmptyOf(value.ClassOf(old)))
		}),
	}, {
		Name:       "reify",
		Signatures: []string{"(slots:any...) : void"},
		Doc:        "Makes these slots hold cells: x.slot calls your read(cell), and x.slot := v your write(cell, v). get and creation deal in the cell itself.",
		Example:    "Cell <: object(content:any)\nBox <: object(item:Cell)\n[read(c:Cell) -> c.content]\nreify(item)\nBox(item = Cell(content = 7)).item",
		Lazy:       true, // a slot may be declared later
		Fn: func(c *call) (any, error) {
			for i := range c.NumArgs() {
				c.Reify(c.Function(c.ArgName(i)))
			}
			return value.Nil, nil
		},
	}, {
		Name:       "new",
		Signatures: []string{"(c:class) : object", "(c:class, name:(symbol U string)) : thing"},
		Doc:        "An instance with its default values.",
		Example:    "Task <: object(hours:integer = 1)\nnew(Task).hours",
		Fn: func(c *call) (any, error) {
			v, err := c.Instantiate(c.Args[0].(*value.Class), nil, nil)
			if o, ok := v.(*value.Object); ok && len(c.Args) == 2 {
				o.Name = bareText(c.Args[1])
			}
			return v, err
		},
	}, {
		Name:       "copy",
		Signatures: []string{"(x:any) : any"},
		Doc:        "A new collection with the same elements, or a new object with the same slots.",
		Example:    "copy(list(1, 2))",
		Fn: func(c *call) (any, error) {
			if o, ok := c.Args[0].(*value.Object); ok {
				return c.CopyObject(o), nil
			}
			return value.Copy(c.Args[0]), nil
		},
	}, {
		Name:       "kill",
		Aliases:    []string{"kill!"},
		Signatures: []string{"(x:object) : void"},
		Doc:        "Takes an object out of the instances of its class.",
		Example:    exampleClass + "(kill(t), size(Task))",
		Fn: func(c *call) (any, error) {
			if o, ok := c.Args[0].(*value.Object); ok {
				o.Forget()
			}
			return value.Nil, nil
		},
	}, {
		Name: "owner", Signatures: []string{"(x:any) : class"}, Doc: "The class of a value.", Example: "owner(2.5)",
		Fn: func(c *call) (any, error) { return value.ClassOf(c.Args[0]), nil },
	}, {
		Name:       "ephemeral",
		Signatures: []string{"(classes:any...) : void"},
		Doc:        "Stops classes from keeping their instances, so that unused ones are freed.",
		Example:    "Move <: object(gain:integer)\nephemeral(Move)",
		Fn:         markingClasses(func(class *value.Class) { class.Ephemeral = true }),
	}, {
		Name:       "instanced",
		Signatures: []string{"(classes:any...) : void"},
		Doc:        "Makes classes keep their instances, as all do that are not ephemeral.",
		Example:    "Move <: ephemeral_object(gain:integer)\ninstanced(Move)",
		Fn:         markingClasses(func(class *value.Class) { class.Ephemeral = false }),
	}, {
		Name:       "abstract",
		Signatures: []string{"(classes:any...) : void"},
		Doc:        "Forbids instances of these classes themselves. On a method it has no effect.",
		Example:    "Shape <: object()\nabstract(Shape)",
		Fn:         markingClasses(func(class *value.Class) { class.Abstract = true }),
	}, {
		Name:       "apply",
		Signatures: []string{"(m:method, arguments:list) : any"},
		Doc:        "Calls a method on a list of arguments.",
		Example:    "apply(max @ integer, list(3, 8))",
		Fn:         func(c *call) (any, error) { return c.Apply(c.Args[0], c.Items(1)...) },
	}, {
		Name:       "call",
		Aliases:    []string{"funcall"},
		Signatures: []string{"(m:method, arguments:any...) : any"},
		Doc:        "Calls a method on the arguments that follow.",
		Example:    "call(lambda[(n:integer) n * n], 7)",
		Fn:         func(c *call) (any, error) { return c.Apply(c.Args[0], c.Args[1:]...) },
	}},
}

func nameOfThing(_ *eval.Interp, x any) any {
	if o, ok := x.(*value.Object); ok && o.Name == "" {
		return nil
	}
	return value.Symbol(bareText(x))
}

func parentOfClass(_ *eval.Interp, x any) any {
	if parent := x.(*value.Class).Parent; parent != nil {
		return parent
	}
	return nil
}

// slotArgument returns the slot that the first argument means. It goes by the
// name as written when a variable hides the slot, as in get(value, x).
func slotArgument(c *call) (*eval.Function, error) {
	if f, ok := c.Args[0].(*eval.Function); ok {
		return f, nil
	}
	if name := c.ArgName(0); name != "" {
		return c.Function(name), nil
	}
	return nil, fmt.Errorf("%s is not a slot", value.Brief(c.Args[0]))
}

func getSlot(c *call) (any, error) {
	slot, err := slotArgument(c)
	if err != nil {
		return nil, err
	}
	return c.Slot(slot, c.Args[1])
}

func onSlot(change func(c *call, slot *eval.Function) error) func(*call) (any, error) {
	return func(c *call) (any, error) {
		slot, err := slotArgument(c)
		if err != nil {
			return nil, err
		}
		return eval.Void(change(c, slot))
	}
}

func markingClasses(mark func(*value.Class)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		for _, arg := range c.Args {
			if class, ok := arg.(*value.Class); ok && class.User {
				mark(class)
			}
		}
		return value.Nil, nil
	}
}
