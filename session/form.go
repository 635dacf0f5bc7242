package session

import (
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// A Form is one top-level definition or expression.
type Form struct {
	Comments string // the comments and blank lines before it, as written
	Text     string // the form as written, with a comment that ends its last line
	Line     int    // where Text starts

	parsed   syntax.Form
	replayed bool // it comes from a file, and nobody wants its value
	saved    bool // that file is a saved session
}

// Empty reports whether the form is only the comments that end a text.
func (f Form) Empty() bool { return f.Text == "" }

// Code returns the form as written, without the comment that may end its line.
func (f Form) Code() string { return f.parsed.Text() }

// Saved returns the text that does the same in a saved session, which is read a form at a time.
// That is Text, after the forms that declare the signed names which it knew from further down its file.
func (f Form) Saved() string {
	return strings.Join(append(slices.Clone(f.parsed.Needs), f.Text), "\n")
}

// Split cuts text into forms. The text starts on the given line of the source
// called name. After a syntax error it returns the forms before it, too.
func (s *Session) Split(name string, line int, text string) (forms []Form, err error) {
	for f, err := range s.Forms(name, line, text) {
		if err != nil {
			return forms, err
		}
		forms = append(forms, f)
	}
	return forms, nil
}

// Forms is Split one form at a time, so that running a form may change how the next is read.
func (s *Session) Forms(name string, line int, text string) iter.Seq2[Form, error] {
	return func(yield func(Form, error) bool) {
		parser := syntax.NewParser(syntax.NewFile(name, line, text), s.interp.Vocabulary)
		parser.AsTyped = IsSaved(text)
		for done := 0; ; {
			parsed, err := parser.Next()
			if err != nil {
				if !errors.Is(err, io.EOF) {
					yield(Form{}, err)
				} else if rest := text[done:]; strings.TrimSpace(rest) != "" {
					yield(Form{Comments: rest, Line: line + strings.Count(text, "\n")}, nil)
				}
				return
			}
			end, next := lineEnd(parser, text, parsed.To)
			if !yield(Form{Comments: text[done:parsed.From], Text: text[parsed.From:end], Line: parsed.Line(), parsed: parsed, saved: parser.AsTyped}, nil) {
				return
			}
			done = next
		}
	}
}

// lineEnd extends a form that stops at from over a comment on the same line, and tells where the next text starts.
func lineEnd(parser *syntax.Parser, text string, from int) (end, next int) {
	rest := strings.TrimLeft(text[from:], " \t")
	next = len(text) - len(rest)
	comment := parser.StartsLineComment(rest)
	if !comment && !strings.HasPrefix(rest, "\n") {
		return from, next
	}
	line, after, _ := strings.Cut(rest, "\n")
	if comment {
		from = next + len(line)
	}
	return from, len(text) - len(after)
}

// Unfinished reports whether text stops in the middle of a form.
func (s *Session) Unfinished(text string) bool {
	_, err := s.Split("", 1, text)
	fault, ok := errors.AsType[*syntax.Error](err)
	return ok && fault.Unfinished
}

// ReadsFiles reports whether the code of a text names a builtin that looks for a file beside its caller.
func (s *Session) ReadsFiles(text string) bool {
	for name := range syntax.Names(text, s.interp.Vocabulary) {
		if s.interp.TakesFile(name) {
			return true
		}
	}
	return false
}
