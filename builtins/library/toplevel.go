package library

import (
	"errors"
	"fmt"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

const (
	exampleMethod = "[fact(n:integer) -> if (n = 0) 1 else n * fact(n - 1)]\n"
	prettyWidth   = 75
)

var howManyCalls = []string{"(n:integer) : void", "() : void"}

// ToplevelTopic has the tools of CLAIRE's toplevel.
var ToplevelTopic = eval.Topic{
	Name:    "toplevel",
	Doc:     "Looking into values, forms as values, tracing and debugging.",
	Classes: []*value.Class{eval.FormClass},
	Variables: []eval.Variable{{
		Name: "EVAL", Doc: "EVAL[n] is the value that was shown after eval[n]>, and EVAL[-1] that of the last form.",
		Make: func(in *eval.Interp) any { return session.Of(in).Results() },
	}},
	Builtins: []eval.Builtin{{
		Name: "show", Signatures: []string{"(x:any) : boolean"}, Example: exampleClass + "show(t)",
		Doc: "Prints the slots of an object, or the class of any other value.",
		Fn:  func(c *call) (any, error) { return true, show(c, c.Args[0]) },
	}, {
		Name: "inspect", Signatures: []string{"(x:any) : void"}, Example: exampleClass + "inspect(t)",
		Doc: "Numbers the slots or the members. At its prompt a number or a name goes in, up goes back, put(n, name) keeps an item, and q leaves.",
		Fn:  func(c *call) (any, error) { return eval.Void(inspect(c)) },
	}, {
		Name: "pretty_print", Signatures: []string{"(x:any) : void"}, Example: "pretty_print(list{i * i | i in (1 .. 30)})",
		Doc: "The same as print, but a long form or value is broken and indented to fit 75 columns.",
		Fn: func(c *call) (any, error) {
			text, err := c.Printer().Print(c.Args[0])
			if err != nil {
				return nil, err
			}
			return eval.Void(c.Print(syntax.Layout(text, prettyWidth, c.Vocabulary)))
		},
	}, {
		Name: "read", Signatures: []string{"(text:string) : any"}, Example: `read("6 * 7")`,
		Doc: "The first form of a text, not evaluated; a literal gives its value, and no form gives eof. `e is the form e too.",
		Fn:  readForm,
	}, {
		Name: "eval", Signatures: []string{"(form:any) : any"}, Example: "eval(`(6 * 7))",
		Doc: "The value of a form that read or a backquote gave. Anything else is its own value.",
		Fn: func(c *call) (any, error) {
			if form, ok := c.Args[0].(*eval.Form); ok {
				return c.EvalForm(form)
			}
			return c.Args[0], nil
		},
	}, {
		Name: "trace", Signatures: []string{"(f:method) : method"}, Example: exampleMethod + "(trace(fact), fact(2))",
		Doc: "Shows each call of f from now on, and its result.",
		Fn:  watching((*session.Session).Trace),
	}, {
		Name: "trace", Signatures: []string{"(level:integer) : integer"}, Example: "trace(1)",
		Doc: "The same as system.verbose := level.",
		Fn:  func(c *call) (any, error) { c.Verbosity = c.Int(0); return c.Verbosity, nil },
	}, {
		Name: "untrace", Signatures: []string{"(f:method) : method"}, Example: exampleMethod + "(trace(fact), untrace(fact), fact(2))",
		Doc: "Stops showing the calls of f, or stopping at them.",
		Fn:  watching((*session.Session).Untrace),
	}, {
		Name: "step", Signatures: []string{"(f:method) : method"}, Example: exampleMethod + "(step(fact), fact(1))",
		Doc: "Stops at each call of f and asks: i goes in, o out, t traces, b opens a breakpoint, x aborts, and Enter goes to the next call at that level.",
		Fn:  watching((*session.Session).Step),
	}, {
		Name: "debug", Signatures: []string{"() : void"}, Example: "debug()",
		Doc: "Turns the debugger on or off. While it is on, an uncaught error keeps its calls and opens a prompt among their locals.",
		Fn: func(c *call) (any, error) {
			if session.Of(c.Interp).ToggleDebugger() {
				return eval.Void(c.Print("The debugger is on.\n"))
			}
			return eval.Void(c.Print("The debugger is off.\n"))
		},
	}, {
		Name: "breakpoint", Signatures: []string{"() : void"}, Example: "[f(n:integer) -> breakpoint(), n]\n(debug(), f(3))",
		Doc: "While the debugger is on, names the current call and opens a prompt among its locals; q resumes.",
		Fn:  func(c *call) (any, error) { return eval.Void(session.Of(c.Interp).Breakpoint(c.Span())) },
	}, {
		Name: "where", Signatures: howManyCalls, Example: "where(3)",
		Doc: "In the debugger, lists the n innermost calls; 10 if n is left out.",
		Fn:  func(c *call) (any, error) { return eval.Void(session.Of(c.Interp).Where(countOr(c, 10), false)) },
	}, {
		Name: "block", Signatures: howManyCalls, Example: "block(1)",
		Doc: "The same as where, with the locals of each call; 1 if n is left out.",
		Fn:  func(c *call) (any, error) { return eval.Void(session.Of(c.Interp).Where(countOr(c, 1), true)) },
	}, {
		Name: "dn", Signatures: howManyCalls, Example: "dn(1)",
		Doc: "In the debugger, moves outward by n calls.",
		Fn:  func(c *call) (any, error) { return eval.Void(session.Of(c.Interp).MoveInStack(countOr(c, 1))) },
	}, {
		Name: "up", Signatures: howManyCalls, Example: "up(1)",
		Doc: "In the debugger, moves inward by n calls.",
		Fn:  func(c *call) (any, error) { return eval.Void(session.Of(c.Interp).MoveInStack(-countOr(c, 1))) },
	}, {
		Name: "module!", Signatures: []string{"() : module"}, Example: "module!()",
		Doc: "The current module, which the prompt is named after.",
		Fn:  func(c *call) (any, error) { return session.Of(c.Interp).Module(), nil },
	}, {
		Name: "about", Signatures: []string{"() : boolean"}, Example: "about()",
		Doc: "Prints the program's name, version and licence.",
		Fn: func(c *call) (any, error) {
			return true, c.Printf("chocorepl %s: a toplevel in the manner of CLAIRE, with the solver of CHOCO 1.324 written anew.\n%s\n", session.Version, session.Licence)
		},
	}},
}

func countOr(c *call, otherwise int) int {
	if len(c.Args) == 0 {
		return otherwise
	}
	return c.Int(0)
}

func readForm(c *call) (any, error) {
	form, found, err := syntax.ReadFirst(syntax.NewFile("string", 1, c.Str(0)), c.Vocabulary)
	switch fault, faulty := errors.AsType[*syntax.Error](err); {
	case faulty:
		return nil, fmt.Errorf("cannot read %s: %s", value.Brief(c.Str(0)), fault.Message)
	case !found:
		return endOfFile, nil
	}
	return eval.Quote(form), nil
}

func watching(watch func(*session.Session, *eval.Function)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		f, _ := c.Args[0].(*eval.Function)
		if m, ok := c.Args[0].(*eval.Method); ok {
			f = m.Function()
		}
		if f == nil {
			return nil, errors.New("a lambda has no name to watch; define a method")
		}
		watch(session.Of(c.Interp), f)
		return c.Args[0], nil
	}
}
