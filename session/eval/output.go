package eval

import (
	"fmt"
	"io"
	"strings"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// Output is where programs print now: Options.Out, unless they chose a port.
func (in *Interp) Output() io.Writer { return in.output }

// SetOutput sends what programs print to w.
func (in *Interp) SetOutput(w io.Writer) { in.output = w }

// Print writes text to the output. A failure ends the form.
func (in *Interp) Print(text string) error {
	if _, err := io.WriteString(in.output, text); err != nil {
		return outputError{err}
	}
	return nil
}

// Printf is Print with Go's formatting.
func (in *Interp) Printf(format string, args ...any) error {
	return in.Print(fmt.Sprintf(format, args...))
}

// WarnAt prints a warning about a place in the source.
func (in *Interp) WarnAt(at syntax.Span, message string) {
	place := ""
	if at.File != nil {
		place = at.String() + ": "
	}
	_, _ = fmt.Fprintf(in.Options.Err, "%swarning: %s\n", value.Visible(place), value.VisibleText(message)) // there is nowhere to report a failure
}

// A Buffer collects output, up to the limit on strings.
type Buffer struct{ text strings.Builder }

func (b *Buffer) Write(p []byte) (int, error) {
	if err := limit.CheckText(b.text.Len() + len(p)); err != nil {
		return 0, err
	}
	return b.text.Write(p)
}

func (b *Buffer) String() string { return b.text.String() }

// Capture returns what work prints, instead of showing it.
func (in *Interp) Capture(work func() error) (string, error) {
	var buffer Buffer
	outer := in.output
	defer in.SetOutput(outer)
	in.output = &buffer
	err := work()
	return buffer.String(), err
}

// Printer prints values with the user's self_print methods.
func (in *Interp) Printer() value.Printer {
	printer := value.Printer{Poll: in.Poll}
	if in.Function("self_print").hasUser {
		printer.Custom = in.printCustom
	}
	return printer
}

func (in *Interp) printCustom(v Value) (text string, ok bool, err error) {
	m := in.Function("self_print").FindUser(v)
	if m == nil {
		return "", false, nil
	}
	text, err = in.Capture(func() error {
		_, err := in.Apply(m, v)
		return err
	})
	return text, true, err
}
