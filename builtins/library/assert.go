package library

import (
	"errors"
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

func assert(c *call) (any, error) {
	test, err := c.Eval(0)
	if _, constraint := test.(eval.Wasted); constraint && c.ArgOperator(0) != "!=" {
		c.WarnOnce("this makes a constraint, which as a test always holds; to test a variable, use getValue, getInf or getSup")
	}
	if err != nil || value.Truth(test) {
		return eval.Void(err)
	}
	failure := fmt.Sprintf("%.200s", c.ArgSpan(0).Text()) + valuesOfParts(c)
	if c.NumArgs() == 1 {
		return nil, errors.New("assertion failed: " + failure)
	}
	message, err := c.Capture(func() error { return printFormat(c, 1) })
	if err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("assertion failed: %s\n  %s", strings.TrimRight(message, "\n"), failure)
}

// valuesOfParts tells what the parts of the test were, but for those that speak for themselves.
func valuesOfParts(c *call) string {
	const width, most = 60, 6
	var parts []string
	for _, note := range c.Notes() {
		shown := c.Printer().Cut(note.Value, width)
		if !isSpelling(note.Source, shown) && len(parts) < most {
			parts = append(parts, fmt.Sprintf("%.*s is %s", width, note.Source, shown))
		}
	}
	if parts == nil {
		return ""
	}
	return ", where " + strings.Join(parts, ", ")
}

// isSpelling reports whether source is only a way of writing the value that prints as shown.
func isSpelling(source, shown string) bool {
	bare := strings.NewReplacer("list", "", "set", "", " ", "", "(", "", ")", "", "[", "", "]", "", "{", "", "}", "")
	return bare.Replace(source) == bare.Replace(shown)
}
