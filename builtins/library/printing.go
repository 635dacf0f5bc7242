package library

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

var PrintingTopic = eval.Topic{
	Name: "printing",
	Doc:  "Output and trace statements.",
	Builtins: []eval.Builtin{{
		Name:       "printf",
		Signatures: []string{"(format:(string U port), values:any...) : void"},
		Doc:        "Prints the format, to a port if one comes first: ~S stands for print of the next value, ~A for princ, ~I for what evaluating it prints, ~F2 for a number with 2 decimals.",
		Example:    `printf("~A costs ~S\n", "tea", 3)`,
		Lazy:       true,
		Fn:         func(c *call) (any, error) { return eval.Void(printFormatted(c)) },
	}, {
		Name:       "print",
		Signatures: []string{"(x:any) : void"},
		Doc:        "Prints a value as the prompt shows it, a string in quotes.",
		Example:    `print(list(1, "a"))`,
		Fn:         func(c *call) (any, error) { return eval.Void(printWith(c, c.Printer().Print, c.Args[0])) },
	}, {
		Name:       "self_print",
		Signatures: []string{"(x:any) : void"},
		Doc:        "The same as print. Define it for a class of your own to choose how its objects print.",
		Example:    "Room <: object(number:integer)\n[self_print(r:Room) -> printf(\"room ~S\", r.number)]\nRoom(number = 12)",
		Fn:         printByDefault,
	}, {
		Name:       "princ",
		Signatures: []string{"(x:any) : void"},
		Doc:        "Prints a string without its quotes, or a collection without its brackets.",
		Example:    `princ("done\n")`,
		Fn:         func(c *call) (any, error) { return eval.Void(printWith(c, c.Printer().Princ, c.Args[0])) },
	}, {
		Name:       "trace",
		Signatures: []string{"(level:integer, format:string, values:any...) : void"},
		Doc:        "The same as printf if level is at most verbose(); otherwise nothing is evaluated.",
		Example:    `trace(0, "reached ~S\n", 3)`,
		Lazy:       true,
		Fn: func(c *call) (any, error) {
			level, err := c.Eval(0)
			if err != nil || level.(int) > c.Verbosity {
				return eval.Void(err)
			}
			return eval.Void(printTo(c, portsOf(c.Interp).trace, func() error { return printFormat(c, 1) }))
		},
	}, {
		Name:       "verbose",
		Signatures: []string{"() : integer"},
		Doc:        "The level up to which trace statements print. Set it with system.verbose := n.",
		Example:    "(system.verbose := 1, verbose())",
		Fn:         func(c *call) (any, error) { return c.Verbosity, nil },
	}},
}

func printWith(c *call, format func(any) (string, error), v any) error {
	text, err := format(v)
	if err != nil {
		return err
	}
	return c.Print(text)
}

func printFormatted(c *call) error {
	v, err := c.Eval(0)
	if err != nil {
		return err
	}
	if port, ok := v.(*session.Port); ok {
		return printTo(c, port, func() error { return printFormat(c, 1) })
	}
	return printValues(c, v.(string), 1)
}

// printFormat prints the format that is argument i of a lazy builtin.
func printFormat(c *call, i int) error {
	if i >= c.NumArgs() {
		return errors.New("the format is missing")
	}
	v, err := c.Eval(i)
	if err != nil {
		return err
	}
	format, ok := v.(string)
	if !ok {
		return fmt.Errorf("a format is a string, not %s", value.Brief(v))
	}
	return printValues(c, format, i+1)
}

// printValues evaluates each argument from next on when its directive is reached.
func printValues(c *call, format string, next int) error {
	warnOfOtherFormats(c, format, next < c.NumArgs())
	for ; ; next++ {
		text, directive, rest := cutDirective(format)
		if directive != "" && next >= c.NumArgs() {
			return fmt.Errorf("the format has no value for its ~%s", directive)
		}
		if err := c.Print(text); err != nil || directive == "" {
			return err
		}
		v, err := c.Eval(next)
		if err == nil {
			err = printDirective(c, directive, v)
		}
		if err != nil {
			return err
		}
		format = rest
	}
}

// The directives of C and of Python. The first pattern is enough of a sign even without values after the format.
var (
	likelyDirective   = regexp.MustCompile(`%[-0-9.]*l?[dsf]\b`)
	possibleDirective = regexp.MustCompile(`%[-+0-9.]*[a-zA-Z]|\{[0-9]*\}`)
)

func warnOfOtherFormats(c *call, format string, hasValues bool) {
	if !strings.ContainsAny(format, "%{") || strings.Contains(format, "~") {
		return
	}
	pattern := likelyDirective
	if hasValues {
		pattern = possibleDirective
	}
	if found := pattern.FindString(format); found != "" {
		c.WarnOnce(found + " is printed as it is; a format takes ~S for a value, ~A for a string without its quotes, or ~F2 for two decimals")
	}
}

// cutDirective splits a format around its first directive. Any other tilde is text.
func cutDirective(format string) (text, directive, rest string) {
	for i := 0; i+1 < len(format); i++ {
		if format[i] != '~' || !strings.Contains("SAIFsa", format[i+1:i+2]) {
			continue
		}
		end := i + 2
		if format[i+1] == 'F' && end < len(format) && format[end] >= '0' && format[end] <= '9' {
			end++
		}
		return format[:i], strings.ToUpper(format[i+1 : end]), format[end:]
	}
	return format, "", ""
}

func printDirective(c *call, directive string, v any) error {
	switch directive[0] {
	case 'S':
		return printWith(c, c.Printer().Print, v)
	case 'A':
		return printWith(c, c.Printer().Princ, v)
	case 'I':
		return nil
	}
	if !value.Fits(value.FloatClass, v) {
		return fmt.Errorf("~%s takes a number, not %s", directive, value.Brief(v))
	}
	decimals, err := strconv.Atoi(directive[1:])
	if err != nil {
		decimals = -1 // as many as needed
	}
	return c.Print(strconv.FormatFloat(value.Float(v), 'f', decimals, 64))
}

// printByDefault passes over the program's self_print of the value itself, which may be calling self_print@object(x).
func printByDefault(c *call) (any, error) {
	x, printer := c.Args[0], c.Printer()
	if custom := printer.Custom; custom != nil {
		printer.Custom = func(v any) (string, bool, error) {
			if value.Equal(v, x) {
				return "", false, nil
			}
			return custom(v)
		}
	}
	return eval.Void(printWith(c, printer.Print, x))
}
