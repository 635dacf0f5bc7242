package session

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// Describe renders an error for the user, ending in a newline: position,
// message, source line with a caret, and call stack. It gives "" for one that the debugger has shown.
func Describe(err error) string {
	if _, shown := errors.AsType[shownError](err); shown {
		return ""
	}
	failure := &eval.Error{Err: err}
	if located, ok := errors.AsType[*eval.Error](err); ok {
		failure = located
	} else if fault, ok := errors.AsType[*syntax.Error](err); ok {
		failure = &eval.Error{Err: errors.New(fault.Message), Span: fault.Span}
	}
	headline, details, _ := strings.Cut(value.VisibleText(strings.TrimRight(failure.Message(), "\n")), "\n")
	if !eval.IsContradiction(err) {
		headline = "error: " + headline
	} else if !strings.Contains(headline, "contradiction") {
		headline = "contradiction: " + headline
	}
	text := headline + "\n"
	if failure.Span.File != nil {
		text = value.Visible(failure.Span.String()) + ": " + text + excerpt(failure.Span)
	}
	if details != "" {
		text += details + "\n"
	}
	return strings.Map(printable, text+callStack(failure))
}

// printable keeps the control characters of a source line from driving the terminal. An escape would move the caret.
func printable(r rune) rune {
	if unicode.IsControl(r) && r != '\n' && r != '\t' {
		return unicode.ReplacementChar
	}
	return r
}

// excerpt returns the source line, cut if it is long, and a caret under the span's start.
func excerpt(at syntax.Span) string {
	const reach = 80
	left, right := at.Around()
	if runes := []rune(left[max(0, len(left)-8*reach):]); len(runes) > reach {
		left = "..." + string(runes[len(runes)-reach:])
	}
	if runes := []rune(right[:min(len(right), 8*reach)]); len(runes) > reach {
		right = string(runes[:reach]) + "..."
	}
	indent := strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return r
		case unicode.IsMark(r):
			return -1
		}
		return ' '
	}, left)
	return "  " + left + right + "\n  " + indent + "^\n"
}

func callStack(failure *eval.Error) string {
	var text strings.Builder
	for stack := failure.Stack; len(stack) > 0; {
		frame, times := stack[0], 1
		for times < len(stack) && stack[times] == frame {
			times++
		}
		text.WriteString("  in " + frame.Method)
		if frame.CalledAt.File != nil {
			text.WriteString(", called at " + frame.CalledAt.String())
		}
		if times > 1 {
			fmt.Fprintf(&text, " (%d times)", times)
		}
		text.WriteString("\n")
		stack = stack[times:]
	}
	if failure.Omitted > 0 {
		fmt.Fprintf(&text, "  and %d more calls\n", failure.Omitted)
	}
	return text.String()
}
