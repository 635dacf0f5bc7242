package library

import (
	"io"
	"strings"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

const (
	endOfFile   = value.Symbol("eof")
	exampleFile = "let out := fopen(\"data.txt\", \"w\") in (fwrite(\"3 4.5\\n\", out), fclose(out))\n"
)

var FilesTopic = eval.Topic{
	Name:    "files",
	Doc:     "Scripts, modules, data files and the environment.",
	Classes: []*value.Class{session.ModuleClass},
	Variables: []eval.Variable{
		{Name: "eof", Value: endOfFile, Doc: "What reading gives at the end of a port."},
		{Name: "EOF", Value: endOfFile, Doc: "The same as eof."},
		{Name: "stdout", Doc: "The port of the standard output.", Make: func(in *eval.Interp) any { return portsOf(in).of(in.Options.Out) }},
		{Name: "stdin", Doc: "The port of the standard input.", Make: func(in *eval.Interp) any { return session.NewPort("stdin", in.Input(), nil) }},
		{Name: "ChocoInstallationDir", Value: ".", Assignable: true, Doc: "The current folder, for an init.cl that starts its paths there."},
		builtInModule("choco"), builtInModule("claire"), builtInModule("Kernel"),
		builtInModule("Core"), builtInModule("Language"), builtInModule("Reader"),
	},
	Builtins: []eval.Builtin{{
		Name:       "load",
		Aliases:    []string{"sload"},
		Signatures: []string{"(file:string) : boolean", "(m:module) : boolean"},
		Doc:        "Runs a script or a module. It adds .choco or .cl, and looks beside the calling script first.",
		Example:    "let out := fopen(\"hi.choco\", \"w\") in (fwrite(\"print(1)\", out), fclose(out))\nload(\"hi\")",
		Fn: func(c *call) (any, error) {
			if m, ok := c.Args[0].(*value.Object); ok {
				return true, session.Of(c.Interp).ReloadModule(m)
			}
			_, err := session.Of(c.Interp).LoadFrom(c.Span(), c.Str(0))
			return true, err
		},
	}, {
		Name:       "fopen",
		Signatures: []string{"(file:string, mode:string) : port"},
		Doc:        `Opens a file to read ("r"), to write ("w") or to append to ("a").`,
		Example:    `fclose(fopen("data.txt", "w"))`,
		Fn:         func(c *call) (any, error) { return session.Of(c.Interp).OpenPort(c.Span(), c.Str(0), c.Str(1)) },
	}, {
		Name: "fclose", Signatures: []string{"(p:port) : void"}, Doc: "Closes a port.", Example: `fclose(fopen("data.txt", "w"))`,
		Fn: func(c *call) (any, error) { return eval.Void(session.Of(c.Interp).ClosePort(portArgument(c, 0))) },
	}, {
		Name:       "read",
		Signatures: []string{"(p:port) : any"},
		Doc:        "The next blank-separated value: a number, a literal, or a word as a string; eof at the end.",
		Example:    exampleFile + `read(fopen("data.txt", "r"))`,
		Fn:         reading((*dataReader).value),
	}, {
		Name: "getc", Signatures: []string{"(p:port) : any"}, Doc: "The next character, or eof.", Example: exampleFile + `getc(fopen("data.txt", "r"))`,
		Fn: reading((*dataReader).char),
	}, {
		Name: "freadline", Signatures: []string{"(p:port) : any"}, Doc: "The rest of the line, or eof.", Example: exampleFile + `freadline(fopen("data.txt", "r"))`,
		Fn: reading((*dataReader).line),
	}, {
		Name: "fread", Signatures: []string{"(p:port) : string"}, Doc: "All the text that is left.", Example: exampleFile + `fread(fopen("data.txt", "r"))`,
		Fn: reading((*dataReader).rest),
	}, {
		Name:       "fwrite",
		Aliases:    []string{"putc"},
		Signatures: []string{"(text:(string U char), p:port) : void"},
		Doc:        "Writes to a port.",
		Example:    `fwrite("hello\n", stdout)`,
		Fn: func(c *call) (any, error) {
			return eval.Void(printTo(c, portArgument(c, 1), func() error { return c.Print(bareText(c.Args[0])) }))
		},
	}, {
		Name: "flush", Signatures: []string{"(p:port) : void"}, Doc: "Writes out what a port has buffered.", Example: "flush(stdout)",
		Fn: func(c *call) (any, error) { return eval.Void(portArgument(c, 0).Flush()) },
	}, {
		Name:       "use_as_output",
		Signatures: []string{"(p:port) : port"},
		Doc:        "Sends all printing to a port, and returns the port used until now.",
		Example:    `let p := fopen("data.txt", "w"), old := use_as_output(p) in (print(1), use_as_output(old), fclose(p))`,
		Fn: func(c *call) (any, error) {
			w, err := portArgument(c, 0).Writer()
			if err != nil {
				return nil, err
			}
			ports := portsOf(c.Interp)
			ports.used[w] = portArgument(c, 0)
			defer c.SetOutput(w)
			return ports.of(c.Output()), nil
		},
	}, {
		Name:       "port!",
		Signatures: []string{"(text:string) : port"},
		Doc:        "A port that reads from a string.",
		Example:    `read(port!("12 13"))`,
		Fn:         func(c *call) (any, error) { return session.NewPort("a string", strings.NewReader(c.Str(0)), nil), nil },
	}, {
		Name:       "print_in_string",
		Signatures: []string{"() : void"},
		Doc:        "Collects all printing until end_of_string.",
		Example:    `(print_in_string(), printf("x~S", 1), end_of_string())`,
		Fn: func(c *call) (any, error) {
			ports := portsOf(c.Interp)
			ports.suspended = append(ports.suspended, c.Output())
			c.SetOutput(&eval.Buffer{})
			return value.Nil, nil
		},
	}, {
		Name:       "end_of_string",
		Aliases:    []string{"end_of_print"},
		Signatures: []string{"() : string"},
		Doc:        "What was printed since print_in_string.",
		Example:    `(print_in_string(), printf("x~S", 1), end_of_string())`,
		Fn: func(c *call) (any, error) {
			ports := portsOf(c.Interp)
			buffer, ok := c.Output().(*eval.Buffer)
			last := len(ports.suspended) - 1
			if !ok || last < 0 {
				return "", nil
			}
			c.SetOutput(ports.suspended[last])
			ports.suspended = ports.suspended[:last]
			return buffer.String(), nil
		},
	}, {
		Name: "getenv", Signatures: []string{"(name:string) : string"}, Doc: `The value of an environment variable, or "".`, Example: `getenv("HOME")`,
		Fn: func(c *call) (any, error) {
			return c.Options.Files.Getenv(c.Str(0))
		},
	}},
}

func builtInModule(name string) eval.Variable {
	return eval.Variable{Name: name, Doc: "A module that is built in.", Make: func(*eval.Interp) any {
		m := value.NewObject(session.ModuleClass, 0)
		m.Name = name
		return m
	}}
}

func portArgument(c *call, i int) *session.Port { return c.Args[i].(*session.Port) }

// printTo sends what work prints to a port; nil stands for the current output.
func printTo(c *call, port *session.Port, work func() error) error {
	if port == nil {
		return work()
	}
	w, err := port.Writer()
	if err != nil {
		return err
	}
	defer c.SetOutput(c.Output())
	c.SetOutput(w)
	return work()
}

// outputPorts remembers where printing has gone.
type outputPorts struct {
	used      map[io.Writer]*session.Port
	suspended []io.Writer   // by print_in_string
	trace     *session.Port // system.ctrace, once it is set
}

func portsOf(in *eval.Interp) *outputPorts {
	ports := eval.State[outputPorts](in)
	if ports.used == nil {
		ports.used = map[io.Writer]*session.Port{}
	}
	return ports
}

func (ports *outputPorts) of(w io.Writer) *session.Port {
	if ports.used[w] == nil {
		ports.used[w] = session.NewPort("stdout", nil, w)
	}
	return ports.used[w]
}
