package library

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

var (
	systemClass   = value.NewClass("environment", value.ObjectClass)
	compilerClass = value.NewClass("meta_compiler", value.ObjectClass)
)

// A settingsObject is `system` or `compiler`.
type settingsObject struct {
	name  string
	class *value.Class
}

func (s settingsObject) Class() *value.Class { return s.class }
func (s settingsObject) String() string      { return s.name }

var SystemTopic = eval.Topic{
	Name: "system",
	Doc:  "Help, clocks, settings and leaving.",
	Variables: []eval.Variable{
		{Name: "system", Value: settingsObject{"system", systemClass}, Doc: "Holds system.verbose."},
		{Name: "Variable", Value: value.NewClass("Variable", value.ObjectClass), Doc: "A class without instances, so that a method iterate for CLAIRE's compiler can be defined. It is never called."},
		{Name: "compiler", Value: settingsObject{"compiler", compilerClass}, Doc: "Takes any setting of CLAIRE's compiler, and ignores it."},
	},
	Slots: []eval.HostSlot{{
		Class: systemClass, Name: "verbose", Type: "integer", Doc: "The level up to which trace statements print; 0 at first.",
		Get: func(in *eval.Interp, _ any) any { return in.Verbosity },
		Set: func(in *eval.Interp, _, v any) error { in.Verbosity = v.(int); return nil },
	}, {
		Class: systemClass, Name: "ctrace", Type: "port", Doc: "Where the program's trace statements print.",
		Get: func(in *eval.Interp, _ any) any { return cmp.Or(portsOf(in).trace, portsOf(in).of(in.Output())) },
		Set: func(in *eval.Interp, _, v any) error { portsOf(in).trace = v.(*session.Port); return nil },
	},
		ignoredSlot(value.ClassClass, "open"), ignoredSlot(value.PropertyClass, "open"), ignoredSlot(value.PropertyClass, "multivalued?"),
		compilerSlot("active?", "boolean", false), compilerSlot("loading?", "boolean", false),
		compilerSlot("safety", "integer", 1), compilerSlot("env", "string", runtime.GOOS), compilerSlot("external", "string", ""),
	},
	Builtins: []eval.Builtin{{
		Name:       "help",
		Signatures: []string{"() : void", "(subject:(string U method U class)) : void"},
		Doc:        "Explains a name or lists a topic; alone, it lists the topics.",
		Example:    `help("sort")`,
		Fn: func(c *call) (any, error) {
			subject := ""
			if len(c.Args) == 1 {
				subject = bareText(c.Args[0])
			}
			text, err := session.Of(c.Interp).Help(subject)
			if err != nil {
				return nil, err
			}
			width, _ := c.Screen()
			return eval.Void(c.Print(view.Style{Width: width}.Prose(text)))
		},
	}, {
		Name: "time_set", Signatures: []string{"() : void"}, Doc: "Starts a new clock.", Example: "time_set()",
		Fn: func(c *call) (any, error) {
			started := eval.State[clocks](c.Interp)
			*started = append(*started, time.Now())
			return value.Nil, nil
		},
	}, {
		Name: "time_read", Signatures: []string{"() : integer"}, Doc: "The milliseconds on the last clock started.", Example: "(time_set(), time_read())",
		Fn: func(c *call) (any, error) { return readClock(c, false), nil },
	}, {
		Name: "time_get", Signatures: []string{"() : integer"}, Doc: "Stops the last clock started, and returns its milliseconds.", Example: "(time_set(), time_get())",
		Fn: func(c *call) (any, error) { return readClock(c, true), nil },
	}, {
		Name: "time_show", Signatures: []string{"() : void"}, Doc: "Stops the last clock started, and prints its time.", Example: "(time_set(), time_show())",
		Fn: func(c *call) (any, error) {
			return eval.Void(c.Printf("Elapsed time: %d ms\n", readClock(c, true)))
		},
	}, {
		Name: "date!", Signatures: []string{"(form:integer) : string"}, Doc: "The date and the time, whatever the form.", Example: "length(date!(0))",
		Fn: func(*call) (any, error) { return time.Now().Format(time.ANSIC), nil },
	}, {
		Name: "exit", Signatures: []string{"() : void", "(status:integer) : void"}, Doc: "Ends the program with a status, 0 by default.", Example: "if (1 > 2) exit(1)",
		Fn: func(c *call) (any, error) {
			if len(c.Args) == 0 {
				return nil, &eval.ExitError{}
			}
			if status := c.Int(0); status < -128 || status > 255 {
				return nil, fmt.Errorf("an exit status is at most 255, not %d", status)
			}
			return nil, &eval.ExitError{Status: c.Int(0) & 255}
		},
	}, {
		Name:       "begin",
		Signatures: []string{"(m:any) : void"},
		Doc:        "Makes a module the current one, until its end. All names still share one namespace.",
		Example:    "begin(choco)\nend(choco)",
		Lazy:       true,
		Fn:         func(c *call) (any, error) { session.Of(c.Interp).BeginModule(c.ArgName(0)); return value.Nil, nil },
	}, {
		Name:       "end",
		Signatures: []string{"(m:any) : void"},
		Doc:        "Goes back to the module that was current before begin(m).",
		Example:    "begin(choco)\nend(choco)",
		Lazy:       true,
		Fn:         func(c *call) (any, error) { session.Of(c.Interp).EndModule(c.ArgName(0)); return value.Nil, nil },
	}, {
		Name:       "final",
		Aliases:    []string{"open", "interface", "known!", "event", "gc"},
		Signatures: []string{"(anything:any...) : void"},
		Doc:        "A hint to CLAIRE's compiler or memory manager; it has no effect.",
		Example:    "Leaf <: object()\nfinal(Leaf)",
		Lazy:       true,
		Fn:         ignoreCall,
	}, {
		Name: "Id", Aliases: []string{"safe"}, Signatures: []string{"(x:any) : any"}, Doc: "The argument itself; in CLAIRE, a hint to its compiler.", Example: "Id(2 ^ 10)",
		Fn: func(c *call) (any, error) { return c.Args[0], nil },
	}},
}

func ignoreCall(*call) (any, error) { return value.Nil, nil }

func compilerSlot(name, of string, v any) eval.HostSlot {
	const doc = "A fixed setting, for programs that test it with #if."
	return eval.HostSlot{Class: compilerClass, Name: name, Type: of, Doc: doc, Get: func(*eval.Interp, any) any { return v }}
}

func ignoredSlot(class *value.Class, name string) eval.HostSlot {
	return eval.HostSlot{
		Class: class, Name: name, Type: "any", Doc: "A hint to CLAIRE's compiler; setting it has no effect.",
		Get: func(*eval.Interp, any) any { return nil },
		Set: func(*eval.Interp, any, any) error { return nil },
	}
}

// clocks holds when each running clock was started.
type clocks []time.Time

func readClock(c *call, stop bool) int {
	started := eval.State[clocks](c.Interp)
	last := len(*started) - 1
	if last < 0 {
		c.Warn("no clock is running: call time_set() first")
		return 0
	}
	elapsed := time.Since((*started)[last])
	if stop {
		*started = (*started)[:last]
	}
	return int(elapsed.Milliseconds())
}
