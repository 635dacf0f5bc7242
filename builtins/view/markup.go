package view

import (
	"fmt"
	"html"
	"strings"
)

// markup collects HTML or SVG. Every string goes in through add, so none can be read as a tag.
type markup struct{ text strings.Builder }

// trusted is markup that add has made already.
type trusted string

// add is Printf that escapes each argument of type string.
func (m *markup) add(format string, args ...any) {
	safe := make([]any, len(args))
	for i, arg := range args {
		safe[i] = arg
		if text, ok := arg.(string); ok {
			safe[i] = html.EscapeString(Printable(text))
		}
	}
	fmt.Fprintf(&m.text, format, safe...)
}

func (m *markup) String() string { return m.text.String() }

// optional writes an attribute, unless its value is empty.
func optional(attribute, value string) trusted {
	var m markup
	if value != "" {
		m.add(` %s="%s"`, attribute, value)
	}
	return trusted(m.String())
}
